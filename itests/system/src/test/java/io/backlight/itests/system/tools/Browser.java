package io.backlight.itests.system.tools;

import static io.backlight.itests.harness.Wait.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.backlight.itests.harness.Sandbox;
import io.backlight.itests.harness.product.GatewayProcess;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.ElementNotInteractableException;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH, showing the archive's dashboard. */
final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        // No name is looked up, so a page that needed the Internet would fail here.
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE " + Sandbox.LOOPBACK,
                        "--user-data-dir=" + Sandbox.folder("browser"));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        resize(1280, 800, false);
    }

    /** The fragment is what follows the {@code #} of the address. */
    void open(String fragment) {
        driver.get(GatewayProcess.home().resolve("dashboard/index.html").toUri() + "#" + fragment);
    }

    void visit(String url) {
        driver.get(url);
    }

    /** The script runs before the page's own. */
    void runInEachPage(String script) {
        driver.executeCdpCommand("Page.addScriptToEvaluateOnNewDocument", Map.of("source", "{" + script + "}"));
    }

    String version() {
        return driver.getCapabilities().getBrowserVersion();
    }

    void resize(int width, int height, boolean phone) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", phone));
    }

    WebElement find(String selector) {
        return patiently()
                .ignoreExceptions()
                .until(() -> driver.findElement(By.cssSelector(selector)), WebElement::isDisplayed);
    }

    /** Tries again if the page redrew the element before the click reached it. */
    void click(String selector) {
        patiently()
                .ignoreExceptionsMatching(e ->
                        e instanceof StaleElementReferenceException || e instanceof ElementNotInteractableException)
                .untilAsserted(() -> find(selector).click());
    }

    /** Types into whatever has the focus. */
    void press(CharSequence... keys) {
        driver.switchTo().activeElement().sendKeys(keys);
    }

    void awaitText(String selector, String... parts) {
        patiently()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(find(selector).getText()).contains(parts));
    }

    void awaitCount(String selector, long count) {
        patiently()
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(evaluate("document.querySelectorAll(arguments[0]).length", selector))
                        .isEqualTo(count));
    }

    Object evaluate(String expression, Object... arguments) {
        return driver.executeScript("return " + expression, arguments);
    }

    /** Uncaught exceptions, and breaches of the page's security policy. */
    List<String> errors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.contains("WebSocket connection to"))
                .toList();
    }

    void saveScreenshot(String name) {
        Sandbox.write(Path.of("target", "screenshots", name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(program + " is not on the PATH; .ci/run installs it"));
    }
}
