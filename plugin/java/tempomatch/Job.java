package tempomatch;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** What listProgress shows of a call. It is kept here, so that asking needs no free worker. */
final class Job {
    private static final Queue<Job> UNDER_WAY = new ConcurrentLinkedQueue<>();

    final String procedure;
    volatile String status = "waiting";
    volatile Map<String, Object> progress = Map.of();

    private final String user;
    private final String id;
    private final long began = System.nanoTime();

    Job(String user, String procedure, Object argument) {
        this.user = user;
        this.procedure = procedure;
        Object given = argument instanceof Map<?, ?> configuration ? configuration.get("jobId") : null;
        id = given instanceof String text && !text.isEmpty() ? text : UUID.randomUUID().toString();
    }

    /** A user's jobs, oldest first: all of them, or those of one id. */
    static Stream<Job> of(String user, String id) {
        return UNDER_WAY.stream()
                .filter(job -> job.user.equals(user) && (id == null || id.isEmpty() || id.equals(job.id)));
    }

    void begin() {
        UNDER_WAY.add(this);
    }

    void end() {
        UNDER_WAY.remove(this);
    }

    Map<String, Object> figures() {
        Map<String, Object> figures = new HashMap<>(progress);
        figures.put("jobId", id);
        figures.put("procedure", "tempomatch." + procedure);
        figures.put("status", status);
        figures.put("elapsedMillis", NANOSECONDS.toMillis(System.nanoTime() - began));
        return figures;
    }
}
