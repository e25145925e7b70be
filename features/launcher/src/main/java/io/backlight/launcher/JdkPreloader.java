package io.backlight.launcher;

import java.net.InetAddress;
import java.net.URLConnection;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Locale;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.SAXException;

/**
 * Starts the parts of the JDK that every gateway comes to need, on a core that would otherwise idle: the framework
 * starts on one thread. It loads nothing that would not be loaded anyway, and so costs no memory.
 */
final class JdkPreloader {
    private JdkPreloader() {}

    static void start() {
        if (Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(JdkPreloader::load, "jdk-preloader");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** In the order in which Felix, its component runtime and the bundles ask for them. */
    @SuppressWarnings("ReturnValueIgnored")
    private static void load() {
        try {
            String.format(Locale.getDefault(), "%d", 0);
            ZoneId.systemDefault().getRules();
            URLConnection.guessContentTypeFromName("component.xml");
            SAXParserFactory.newInstance().newSAXParser();
            Instant.EPOCH.toString();
            InetAddress.getLoopbackAddress();
        } catch (ParserConfigurationException | SAXException | RuntimeException e) {
            // Whoever needs it will fail too, and say so.
        }
    }
}
