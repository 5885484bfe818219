"""The words by which columns are known."""

import re
from functools import lru_cache


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


def _pairs(text: str) -> frozenset[tuple[str, ...]]:
    return frozenset(tuple(pair.split("/")) for pair in text.split())


SOURCES = _set("source src from sender caller origin tail")
TARGETS = _set("target tgt dst dest destination to recipient receiver callee head")
LETTER_PAIRS = _pairs("i/j u/v a/b s/t s/d")
TWIN_WORDS = _pairs("1/2 a/b i/j u/v left/right start/end first/second")
VERTICES = _set("id node vertex user person actor name ind p n v")
# Two parts that vertices of one kind play, and two that may each have a numbering of their own.
PEERS = _pairs(
    "first/second ego/alter user/friend user/follower follower/followee follower/followed "
    "winner/loser white/black organizer/attendee organiser/attendee organizer/attendees "
    "inviter/invitee requester/requestee home/away rater/ratee payer/payee giver/taker "
    "citing/cited "
    "person/partner name/partner player/opponent team/opponent actor/partner parent/child"
)
COUNTERPARTS = _pairs(
    "mentor/mentee mentor/student host/guest teacher/student teacher/parent tutor/student "
    "tutor/pupil advisor/student supervisor/student doctor/patient nurse/patient buyer/seller "
    "buyer/supplier interviewer/candidate interviewer/interviewee reviewer/author coach/client "
    "investor/startup investor/founder driver/rider manager/employee"
)
ACTORS = _set("user customer person author member client student reader visitor account")
THINGS = _set(
    "item movie film product page article book song track artist forum post tag course paper "
    "repo venue business game video subreddit"
)

# From the surest to the least sure.
TIMES = (
    _set("time t timestamp ts uhrzeit heure hora"),
    _set("datetime date start begin onset when epoch unixtime unixts datum fecha"),
    _set("at slot frame step day zeit"),
)
TIME_WORDS = frozenset().union(*TIMES)
# These name the time only where no column holds dates or epochs.
PERIODS = _set(
    "year yr quarter month week hour minute second wave period round season term semester tick "
    "timestep timeslot timepoint snapshot interval window bin cycle iteration turn phase matchday "
    "gameweek since created sent moment instant zeitpunkt jahr woche runde temps jour semaine "
    "année annee tiempo año dia día semana tijd tid czas unix posix"
)
STARTS = _set("start starts started begin begins began onset from since arrival checkin beginn")
ENDS = _set("end endtime enddate stop until finish terminus")
END_WORDS = ENDS | _set("ends ended finished till ende")
DURATIONS = _set("duration")
# With one of these, a name that speaks of time does not say when a row happened.
NOT_WHEN = _set("count n total sum mean avg spent birth born zone per length")
COORDINATES = _set("x y lat lon lng latitude longitude")
MEASURES = _set("weight rating score amount count value rssi distance")
# What a column counts or labels, so that it is not the time whatever its order.
QUANTITIES = (
    MEASURES
    | DURATIONS
    | _set(
        "n num number total sum mean avg freq frequency calls messages emails contacts meetings "
        "interactions times priority rank preference importance length "
        "size bytes price cost age strength sign capacity spent w wt"
    )
)
# A column of these may say how long or when.
UNITS = _set("seconds secs minutes mins min hours hrs days")
ROW_WORDS = _set("edge link event record entry seq number num rownum rowid call message contact 0")
LABELS = _set("id key index idx row no nr type kind label class group code phone zip unnamed")
# Whose a calendar's rows, a visit or a rule are, from the surest to the least sure.
IDS = (_set("id vertex"), _set("person personid who user userid name node"))
PEOPLE = frozenset().union(ACTORS, *COUNTERPARTS) | _set(
    "name participant attendee staff worker volunteer player colleague resource email team "
    "badge card device guest who"
)
PLACES = _set("place location loc venue room site building station ward shop poi facility")


def words(name: str) -> list[str]:
    """The words of a name, in lower case: FromNodeId and from_node_id have the same."""
    return list(_words(name[:200]))


@lru_cache(maxsize=1024)
def _words(name: str) -> tuple[str, ...]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return tuple(re.findall(r"[^\W\d_]+|\d+", spaced.casefold()))
