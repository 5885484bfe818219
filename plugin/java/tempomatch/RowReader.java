package tempomatch;

import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;

/** Fills the records of {@link Rows} from the worker's columns, which have the same names. */
final class RowReader<T extends Record> {
    private final Transaction transaction;
    private final RecordComponent[] columns;
    private final Constructor<?> constructor;
    private final Class<T> type;

    RowReader(Class<T> type, Transaction transaction) {
        this.type = type;
        this.transaction = transaction;
        columns = type.getRecordComponents();
        constructor = type.getConstructors()[0];
    }

    Stream<T> read(String json) {
        Map<String, List<Object>> batch = Json.read(json);
        for (RecordComponent column : columns) {
            if (!batch.containsKey(column.getName())) {
                throw new Failure("The worker sent no " + column.getName() + ". " + Settings.REINSTALL);
            }
        }
        return IntStream.range(0, batch.get(columns[0].getName()).size()).mapToObj(row -> row(batch, row));
    }

    private T row(Map<String, List<Object>> batch, int row) {
        Object[] values = new Object[columns.length];
        for (int index = 0; index < values.length; index++) {
            values[index] = value(columns[index].getType(), batch.get(columns[index].getName()).get(row));
        }
        try {
            return type.cast(constructor.newInstance(values));
        } catch (ReflectiveOperationException error) {
            throw new IllegalStateException(error);
        }
    }

    private Object value(Class<?> declared, Object sent) {
        if (declared == Node.class) {
            return transaction.getNodeByElementId((String) sent);
        }
        return declared == Object.class && sent instanceof Map<?, ?> time ? time(time) : sent;
    }

    /** A time that is no number comes as ISO text under the name of its kind. */
    private static Object time(Map<?, ?> sent) {
        if (sent.get("date") instanceof String text) {
            return LocalDate.parse(text);
        }
        if (sent.get("local") instanceof String text) {
            return LocalDateTime.parse(text);
        }
        return ZonedDateTime.parse((String) sent.get("zoned"), DateTimeFormatter.ISO_ZONED_DATE_TIME);
    }
}
