package io.backlight.hub.web;

import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides who may ask, before any route. */
final class RequestGuard {
    private static final Pattern LOOPBACK_HOST = Pattern.compile(
            "(localhost\\.?|127(\\.\\d{1,3}){3}|\\[::1]|\\[(0:){7}1])(:\\d{1,5})?", Pattern.CASE_INSENSITIVE);

    private static final String CONTENT_POLICY = "default-src 'none'; script-src 'self'; style-src 'self';"
            + " img-src 'self'; connect-src 'self' ws: wss:; form-action 'none'; base-uri 'none'; frame-ancestors 'none'";

    private final @Nullable LoginFile logins;
    private final LoginThrottle throttle = new LoginThrottle(System::nanoTime);

    RequestGuard(@Nullable LoginFile logins) {
        this.logins = logins;
    }

    void check(Context request) {
        request.header("Content-Security-Policy", CONTENT_POLICY)
                .header("X-Content-Type-Options", "nosniff")
                .header("X-Frame-Options", "DENY")
                .header("Cross-Origin-Resource-Policy", "same-origin")
                .header("Cross-Origin-Opener-Policy", "same-origin")
                .header("Referrer-Policy", "no-referrer")
                .header("Cache-Control", "no-store");
        String host = header(request, "Host");
        // Another site can point its own name at 127.0.0.1. It cannot have the login that the browser keeps for ours.
        if (logins == null && !LOOPBACK_HOST.matcher(host).matches()) {
            throw refusal(
                    HttpStatus.FORBIDDEN,
                    "without --http-login-file, the hub answers only to localhost, 127.0.0.1 and [::1]");
        }
        if (isFromAnotherSite(request, host)) {
            throw refusal(HttpStatus.FORBIDDEN, "the hub does not answer the pages of other sites");
        }
        String method = request.req().getMethod();
        if (!method.equals("GET") && !method.equals("HEAD")) {
            request.header("Allow", "GET, HEAD");
            throw refusal(HttpStatus.METHOD_NOT_ALLOWED, "the hub is only read; commands go through the broker");
        }
        if (logins != null && !request.path().equals("/healthz")) {
            requireLogin(request, logins);
        }
    }

    /** A link from elsewhere may lead to the page itself, and to nothing else. */
    private static boolean isFromAnotherSite(Context request, String host) {
        String site = header(request, "Sec-Fetch-Site");
        String origin = header(request, "Origin");
        boolean followedLink = request.path().equals("/")
                && header(request, "Sec-Fetch-Mode").equals("navigate")
                && header(request, "Sec-Fetch-Dest").equals("document");
        return ((site.equals("cross-site") || site.equals("same-site")) && !followedLink)
                || !(origin.isEmpty()
                        || origin.equalsIgnoreCase("http://" + host)
                        || origin.equalsIgnoreCase("https://" + host));
    }

    private void requireLogin(Context request, LoginFile known) {
        String authorization = header(request, "Authorization");
        String user = LoginFile.user(authorization);
        if (!authorization.isEmpty() && throttle.isBarred(request.ip(), user)) {
            request.header("Retry-After", Long.toString(LoginThrottle.WINDOW.toSeconds()));
            throw refusal(HttpStatus.TOO_MANY_REQUESTS, "too many wrong logins; wait a minute");
        }
        if (!known.admits(authorization)) {
            if (!authorization.isEmpty()) {
                throttle.failed(request.ip(), user);
            }
            request.header("WWW-Authenticate", "Basic realm=\"Backlight hub\", charset=\"UTF-8\"");
            throw refusal(HttpStatus.UNAUTHORIZED, "give a user and password from the hub's login file");
        }
    }

    private static String header(Context request, String name) {
        return Objects.requireNonNullElse(request.header(name), "");
    }

    static HttpResponseException refusal(HttpStatus status, String why) {
        return new HttpResponseException(status.getCode(), why);
    }
}
