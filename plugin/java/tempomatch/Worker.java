package tempomatch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.neo4j.logging.Log;

/** One Python process. tempomatch/relay/pipe.py describes the messages on its pipes. */
final class Worker {
    /** The body stays text until it is needed, because text takes the least memory. */
    record Message(String kind, String body) {}

    private static final String GREETING = "tempomatch-relay ";
    private static final String PROTOCOL = "2";
    private static final Message END = new Message("end", "");
    private static final int EXIT_MILLIS = 500;

    private final Process process;
    private final Thread errorReader;
    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    private final Settings settings;
    private final Log log;
    private volatile boolean greeted;
    private volatile String lastWords = "";

    Worker(Settings settings, Log log) {
        this.settings = settings;
        this.log = log;
        try {
            // -P keeps the server's working folder out of Python's import path.
            process = new ProcessBuilder(settings.python(), "-P", "-m", "tempomatch.relay", PROTOCOL)
                    .start();
        } catch (IOException error) {
            throw cannotStart(error.getMessage());
        }
        errorReader = daemon("errors", this::readErrors);
        daemon("messages", this::readMessages);
    }

    boolean isAlive() {
        return process.isAlive();
    }

    void send(String kind, Object value) {
        byte[] body = Json.write(value);
        try {
            OutputStream pipe = process.getOutputStream();
            pipe.write((kind + " ").getBytes(UTF_8));
            pipe.write(body);
            pipe.write('\n');
            pipe.flush();
        } catch (IOException closed) {
            // The worker has ended, and receive() says how.
        }
    }

    /** The next message, or null if none comes in time. */
    Message receive(long millis) throws InterruptedException {
        Message message = inbox.poll(millis, MILLISECONDS);
        if (message != END) {
            return message;
        }
        boolean exited = process.waitFor(EXIT_MILLIS, MILLISECONDS);
        errorReader.join(EXIT_MILLIS);
        String how = exited ? ("exit code " + process.exitValue() + " " + lastWords).strip() : lastWords;
        if (!greeted) {
            throw cannotStart(how);
        }
        throw new Failure("tempomatch's Python worker ended in mid-call (" + how + "). "
                + "It may have been killed for want of memory. The next call starts a new one.");
    }

    void kill() {
        List<ProcessHandle> children = process.descendants().toList();
        process.destroyForcibly();
        children.forEach(ProcessHandle::destroyForcibly);
    }

    private Failure cannotStart(String cause) {
        return new Failure("Cannot start tempomatch's worker with the Python that %s names (%s). %s"
                .formatted(settings.file(), cause, Settings.REINSTALL));
    }

    private void readMessages() {
        try (BufferedReader pipe = process.inputReader(UTF_8)) {
            for (String line = pipe.readLine(); line != null; line = pipe.readLine()) {
                if (greeted) {
                    String[] parts = line.split(" ", 2);
                    inbox.add(new Message(parts[0], parts[1]));
                } else if (line.equals(GREETING + PROTOCOL)) {
                    greeted = true;
                } else if (line.startsWith(GREETING)) {
                    lastWords = "the jar is from another release of tempomatch";
                    break;
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError error) {
            lastWords = error.toString();
        } finally {
            inbox.add(END);
        }
    }

    private void readErrors() {
        try (BufferedReader pipe = process.errorReader(UTF_8)) {
            for (String line = pipe.readLine(); line != null; line = pipe.readLine()) {
                lastWords = line;
                log.warn("tempomatch worker %d: %s", process.pid(), line);
            }
        } catch (IOException closed) {
            // kill() closes the pipe.
        }
    }

    private Thread daemon(String job, Runnable loop) {
        Thread thread = new Thread(loop, "tempomatch-" + job + "-" + process.pid());
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
