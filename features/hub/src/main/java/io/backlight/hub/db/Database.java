package io.backlight.hub.db;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.exception.FlywayValidateException;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.statement.StatementExceptions;
import org.postgresql.Driver;
import org.sqlite.SQLiteConfig;

/** The hub's database. Readers have connections of their own, so they hold up no write. Thread-safe. */
public final class Database implements AutoCloseable {
    private static final String POSTGRESQL = "jdbc:postgresql:";
    private static final int READERS = 4;

    private static final Map<String, String> SQLITE_WORDS =
            Map.of("id", "INTEGER PRIMARY KEY", "name", "TEXT", "randomId", "lower(hex(randomblob(8)))");

    /** Names sort by their bytes, as in SQLite, whatever the server's locale. */
    private static final Map<String, String> POSTGRESQL_WORDS = Map.of(
            "id", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY",
            "name", "TEXT COLLATE \"C\"",
            "randomId", "left(md5(gen_random_uuid()::text), 16)");

    private final Deque<AutoCloseable> resources;
    private final boolean shared;
    private final Jdbi writer;
    private final Jdbi reader;
    private final String id;

    private Database(Deque<AutoCloseable> resources, boolean shared, HikariConfig writing, HikariConfig reading) {
        this.resources = resources;
        this.shared = shared;
        HikariDataSource writers = new HikariDataSource(writing);
        resources.push(writers);
        HikariDataSource readers = new HikariDataSource(reading);
        resources.push(readers);
        Flyway.configure()
                .dataSource(shared ? readers : writers)
                .locations("classpath:io/backlight/hub/migration")
                .failOnMissingLocations(true)
                .placeholders(shared ? POSTGRESQL_WORDS : SQLITE_WORDS)
                // By default Flyway would let this release write to the schema of a later one.
                .ignoreMigrationPatterns(new String[0])
                .load()
                .migrate();
        writer = jdbi(writers);
        reader = jdbi(readers);
        id = read(sql -> sql.createQuery("SELECT id FROM installation")
                .mapTo(String.class)
                .one());
    }

    /** Opens a SQLite file, which is made if need be, or a {@code jdbc:postgresql:} URL. */
    public static Database open(String location) throws DatabaseOpenException {
        Deque<AutoCloseable> resources = new ArrayDeque<>();
        try {
            return location.startsWith(POSTGRESQL) ? postgresql(location, resources) : sqlite(location, resources);
        } catch (IOException | RuntimeException e) {
            close(resources);
            String why = e instanceof FlywayValidateException
                    ? "its schema is not one that this release knows; run the release that last used it, or a later one"
                    : describe(e);
            throw new DatabaseOpenException("cannot use the database " + withoutSecrets(location) + ": " + why);
        }
    }

    /** What went wrong at bottom, without the statement and its values. */
    public static String describe(Throwable failure) {
        Throwable root = Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(16)
                .reduce(failure, (outer, inner) -> inner);
        return root instanceof IOException && root.getClass() != IOException.class
                ? root.toString()
                : Objects.requireNonNullElse(root.getMessage(), root.toString());
    }

    /** A URL's parameters and login may hold a password. */
    public static String withoutSecrets(String location) {
        return location.replaceFirst("(?s)(?<=://).*@", "").replaceFirst("(?s)(://.*?|^jdbc:.*?)[?;&].*", "$1");
    }

    /** Tells this database from all others. */
    public String id() {
        return id;
    }

    /** Whether other hubs may be using it too. */
    public boolean isShared() {
        return shared;
    }

    /** To follow a table's name. SQLite keeps no statistics here, and would choose among equal indexes blindly. */
    public String indexHint(String index) {
        return shared ? "" : " INDEXED BY " + index;
    }

    public <T> T read(HandleCallback<T, RuntimeException> work) {
        return reader.withHandle(work);
    }

    /** Runs one transaction, which is on the disk when this returns. */
    public <T> T write(HandleCallback<T, RuntimeException> work) {
        return writer.inTransaction(work);
    }

    @Override
    public void close() {
        close(resources);
    }

    private static Database postgresql(String url, Deque<AutoCloseable> resources) throws IOException {
        if (url.split("\\?", 2)[0].contains("@") || Driver.parseURL(url, null) == null) {
            throw new IOException("it must be like jdbc:postgresql://host:5432/name?user=hub&password=...");
        }
        HikariConfig writing = pool("write", url, 3);
        HikariConfig reading = pool("read", url, READERS);
        for (HikariConfig pool : new HikariConfig[] {writing, reading}) {
            pool.setConnectionTimeout(3000);
            pool.setValidationTimeout(2000);
            pool.addDataSourceProperty("ApplicationName", "backlight-hub");
            pool.addDataSourceProperty("logServerErrorDetail", "false");
            // A server that vanishes must not hold a thread for ever.
            pool.addDataSourceProperty("socketTimeout", "60");
        }
        // Nor may a hub that vanishes hold its locks for ever.
        writing.setConnectionInitSql("SET idle_in_transaction_session_timeout = '30s'");
        Database database = new Database(resources, true, writing, reading);
        String encoding = database.read(sql ->
                sql.createQuery("SHOW server_encoding").mapTo(String.class).one());
        if (!encoding.equals("UTF8") && !encoding.equals("SQL_ASCII")) {
            throw new IOException("its encoding is " + encoding + "; create it with ENCODING 'UTF8'");
        }
        return database;
    }

    private static Database sqlite(String location, Deque<AutoCloseable> resources) throws IOException {
        if (location.isBlank() || location.startsWith("jdbc:") || location.contains("://")) {
            throw new IOException("it must be the path of a SQLite file, or a jdbc:postgresql: URL");
        }
        Path file = Path.of(location).toAbsolutePath();
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder; name a file in it");
        }
        Files.createDirectories(Objects.requireNonNull(file.getParent()));
        FileChannel lock =
                FileChannel.open(Path.of(file + ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        resources.push(lock);
        if (!tryLock(lock)) {
            throw new IOException("another hub is using it; hubs can share only a PostgreSQL database");
        }
        String url = "jdbc:sqlite:" + file.toUri();
        HikariConfig writing = pool("write", url, 1);
        writing.setDataSourceProperties(sqliteConfig(24 * 1024).toProperties());
        // Fewer checkpoints: most pages of an index are written again by the next transaction.
        writing.setConnectionInitSql("PRAGMA wal_autocheckpoint = 20000");
        HikariConfig reading = pool("read", url, READERS);
        reading.setDataSourceProperties(sqliteConfig(2 * 1024).toProperties());
        return new Database(resources, false, writing, reading);
    }

    private static SQLiteConfig sqliteConfig(int cacheKibibytes) {
        SQLiteConfig config = new SQLiteConfig();
        config.setJournalMode(SQLiteConfig.JournalMode.WAL);
        config.setSynchronous(SQLiteConfig.SynchronousMode.FULL);
        config.setTransactionMode(SQLiteConfig.TransactionMode.IMMEDIATE);
        config.setGetGeneratedKeys(false);
        config.setBusyTimeout(5000);
        config.setCacheSize(-cacheKibibytes);
        config.setJournalSizeLimit(128 << 20);
        return config;
    }

    private static boolean tryLock(FileChannel file) throws IOException {
        try {
            return file.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    private static HikariConfig pool(String name, String url, int size) {
        HikariConfig config = new HikariConfig();
        config.setPoolName(name);
        config.setJdbcUrl(url);
        config.setMaximumPoolSize(size);
        return config;
    }

    private static Jdbi jdbi(HikariDataSource pool) {
        return Jdbi.create(pool)
                .configure(
                        StatementExceptions.class,
                        config -> config.setMessageRendering(StatementExceptions.MessageRendering.NONE));
    }

    private static void close(Deque<AutoCloseable> resources) {
        while (!resources.isEmpty()) {
            try {
                resources.pop().close();
            } catch (Exception e) {
                throw new IllegalStateException("cannot close the database", e);
            }
        }
    }
}
