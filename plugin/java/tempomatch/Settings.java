package tempomatch;

import java.io.IOException;
import java.io.Reader;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/** The administrator's settings, from tempomatch.properties beside the jar. No call sets any. */
record Settings(Path file, String python, int workers, int waitSeconds) {
    static final String REINSTALL = "Run `tempomatch plugin install` again, and restart Neo4j.";

    static Settings read() {
        Path file = jar().resolveSibling("tempomatch.properties");
        Properties given = new Properties();
        try (Reader reader = Files.newBufferedReader(file)) {
            given.load(reader);
        } catch (IOException | IllegalArgumentException error) {
            throw new Failure("Cannot read " + file + " (" + error + "). " + REINSTALL);
        }
        return new Settings(
                file,
                given.getProperty("python", "").strip(),
                positive(given, "workers", "4", file),
                positive(given, "wait_seconds", "300", file));
    }

    private static int positive(Properties given, String key, String byDefault, Path file) {
        String value = given.getProperty(key, byDefault).strip();
        if (!value.matches("[1-9][0-9]{0,8}")) {
            throw new Failure(
                    "%s in %s must be a whole number above 0, not '%s'.".formatted(key, file, value));
        }
        return Integer.parseInt(value);
    }

    private static Path jar() {
        try {
            return Path.of(Settings.class.getProtectionDomain().getCodeSource().getLocation().toURI());
        } catch (URISyntaxException error) {
            throw new IllegalStateException(error);
        }
    }
}
