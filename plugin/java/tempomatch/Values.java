package tempomatch;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.MONTHS;
import static java.time.temporal.ChronoUnit.NANOS;
import static java.time.temporal.ChronoUnit.SECONDS;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAmount;
import java.time.zone.ZoneRulesException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.NotFoundException;
import org.neo4j.graphdb.Path;
import org.neo4j.graphdb.Relationship;
import org.neo4j.graphdb.Transaction;
import org.neo4j.graphdb.spatial.Point;
import org.neo4j.kernel.api.exceptions.Status;
import org.neo4j.values.storable.DurationValue;

/** Tags the values that JSON has no type for. tempomatch/relay/values.py describes the form. */
final class Values {
    private Values() {}

    /** An option that is itself a time stays text, which all accept: {run: date()} names a run. */
    static Object ofArgument(Object argument) {
        UnaryOperator<Object> option = value ->
                value instanceof Temporal || value instanceof TemporalAmount ? value : encode(value);
        return argument instanceof Map<?, ?> map ? escaped(map, option) : option.apply(argument);
    }

    /** `nodes` finds a node by its element id. */
    static Object decode(Object sent, Function<String, Node> nodes) {
        if (sent instanceof List<?> list) {
            return list.stream().map(inner -> decode(inner, nodes)).toList();
        }
        if (!(sent instanceof Map<?, ?> map)) {
            return sent;
        }
        Map<String, Object> plain = new LinkedHashMap<>();
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            String key = (String) entry.getKey();
            if (key.startsWith("$") && !key.startsWith("$$")) {
                return tagged(key, entry.getValue(), nodes);
            }
            plain.put(key.startsWith("$") ? key.substring(1) : key, decode(entry.getValue(), nodes));
        }
        return plain;
    }

    static Node node(String elementId, Transaction transaction) {
        Node node = nodeOrNull(elementId, transaction);
        if (node == null) {
            throw new Failure(
                    "The node " + elementId + " was deleted while tempomatch used it. Call again.",
                    Status.Transaction.Outdated);
        }
        return node;
    }

    static Node nodeOrNull(String elementId, Transaction transaction) {
        try {
            return transaction.getNodeByElementId(elementId);
        } catch (NotFoundException | IllegalArgumentException gone) { // Or it is another database's.
            return null;
        }
    }

    private static Object encode(Object value) {
        if (value instanceof Map<?, ?> map) {
            return escaped(map, Values::encode);
        } else if (value instanceof List<?> list) {
            return list.stream().map(Values::encode).toList();
        } else if (value instanceof Object[] array) { // A list that was a property.
            return encode(List.of(array));
        } else if (value instanceof Node node) {
            return Map.of("$node", node.getElementId());
        } else if (value instanceof Temporal time) {
            return Map.of(tagOf(time), time.toString());
        } else if (value instanceof TemporalAmount span) {
            return Map.of("$duration", List.of(
                    span.get(MONTHS), span.get(DAYS), span.get(SECONDS), span.get(NANOS), span.toString()));
        } else if (value instanceof Relationship) {
            throw Failure.noValue("A relationship", value);
        } else if (value instanceof Path || value instanceof Point) {
            throw Failure.noValue(value instanceof Path ? "A path" : "A point", value);
        }
        return value;
    }

    private static Map<String, Object> escaped(Map<?, ?> map, UnaryOperator<Object> encode) {
        Map<String, Object> escaped = new LinkedHashMap<>();
        map.forEach((key, value) ->
                escaped.put((key.toString().startsWith("$") ? "$" : "") + key, encode.apply(value)));
        return escaped;
    }

    private static String tagOf(Temporal time) {
        if (time instanceof LocalDate) {
            return "$date";
        } else if (time instanceof LocalDateTime) {
            return "$local";
        }
        return time instanceof ZonedDateTime ? "$zoned" : "$time";
    }

    private static Object tagged(String tag, Object body, Function<String, Node> nodes) {
        if (body instanceof List<?> parts) {
            return DurationValue.duration(
                    (Long) parts.get(0), (Long) parts.get(1), (Long) parts.get(2), (Long) parts.get(3));
        }
        String text = (String) body;
        return switch (tag) {
            case "$node" -> nodes.apply(text);
            case "$date" -> LocalDate.parse(text);
            case "$local" -> LocalDateTime.parse(text);
            default -> zoned(text);
        };
    }

    /** The instant, in the zone in brackets if there is one that Java knows. */
    private static ZonedDateTime zoned(String text) {
        int bracket = text.indexOf('[');
        OffsetDateTime instant = OffsetDateTime.parse(bracket < 0 ? text : text.substring(0, bracket));
        try {
            return instant.atZoneSameInstant(bracket < 0
                    ? instant.getOffset()
                    : ZoneId.of(text.substring(bracket + 1, text.length() - 1)));
        } catch (ZoneRulesException unknown) {
            return instant.toZonedDateTime();
        }
    }
}
