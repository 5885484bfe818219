package tempomatch;

import org.neo4j.kernel.api.exceptions.Status;

/** A message for the caller. Neo4j passes on an exception that has a status just as it is. */
final class Failure extends RuntimeException implements Status.HasStatus {
    private static final long serialVersionUID = 1;

    private final transient Status status;

    Failure(String message) {
        this(message, Status.Procedure.ProcedureCallFailed);
    }

    Failure(String message, Status status) {
        super(message);
        this.status = status;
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

    @Override
    public Status status() {
        return status;
    }
}
