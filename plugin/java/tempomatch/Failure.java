package tempomatch;

import java.io.IOException;
import org.neo4j.kernel.api.exceptions.Status;

/** A message for the caller. Neo4j passes on an exception that has a status just as it is. */
final class Failure extends RuntimeException implements Status.HasStatus {
    private static final long serialVersionUID = 1;

    private final transient Status status;

    Failure(String message) {
        this(message, null);
    }

    Failure(String message, Status status) {
        super(message, new Exception(message)); // Later releases quote the root cause as it is.
        this.status = status == null ? Status.Procedure.ProcedureCallFailed : status;
    }

    static Failure interrupted() {
        Thread.currentThread().interrupt();
        return new Failure("Neo4j interrupted the call.");
    }

    static Failure ofSpool(IOException error) {
        return new Failure("Another call needed this one's worker, and the rows that were left do not fit "
                + "in Java's temporary folder (" + error.getMessage() + "). Make room there, or read sooner.");
    }

    static Failure noValue(String what, Object value) {
        return new Failure(what + " is no value for tempomatch: " + value
                + ". Give text, numbers, times or durations.");
    }

    /** The status of a refusal by Neo4j, which tells a driver whether to try again. */
    static Status statusOf(Throwable refusal) {
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            if (cause instanceof Status.HasStatus known) {
                return known.status();
            }
        }
        return Status.Procedure.ProcedureCallFailed;
    }

    /** Neo4j uses the message as a format string. */
    @Override
    public String getMessage() {
        return super.getMessage().replace("%", "%%");
    }

    @Override
    public Status status() {
        return status;
    }
}
