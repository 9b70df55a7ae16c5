"""Decide what each column of a roster is for."""

import math
import re
from collections.abc import Sequence

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.infer.column_spec import ColumnSpec, any_word, has_letters, numbers_the_rows
from hytasker_core.ingest.read.lists.ends import END_ROLES, give_end_roles
from hytasker_core.ingest.read.lists.list_table import ListKind, ListTable
from hytasker_core.ingest.read.lists.terms import LIMIT_ROLES, give_limit_roles
from hytasker_core.ingest.roles import Role, columns_named, is_plain_id, plays_no_role, squashed
from hytasker_core.ingest.values.answers import Sums, bare_percentage, count
from hytasker_core.ingest.values.ids import NO_MATCH, IdMatcher, PeopleMatcher
from hytasker_core.ingest.values.text import folded, text_of
from hytasker_core.ingest.values.time_kinds import TimeKind, time_kind
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import MOST_MONEY, MOST_TASKS_PER_WORKER, Kind

ROSTER = ListKind(
    "Roster",
    "roster",
    (
        Role.USER,
        Role.NAME,
        Role.KIND,
        Role.LIMIT,
        Role.ACCEPTANCE,
        Role.REWARD,
        Role.TOWER,
        Role.LAT,
        Role.LON,
        *END_ROLES,
        *LIMIT_ROLES,
        Role.TIME,
    ),
    "roster|volunt|benevol|worker|people|user|kind|accept",
)
_TASKS = "tasks?|taches?|tareas?|tarefas?|aufgaben|jobs|stops|readings|missions"
_MOST = r"limit\w*|max\w*|capaci\w*"
_UNITS = r"kms? kilomet\w* miles? mi met(er|re)s? distan\w* radius rayon range hour\w* hrs? heures? horas? min(ute)?s?"
_PAY = r"rewards? recompens[ae] remunera\w* pay payment payout pago fees? prime stipend incentive compensation"
_PAY += " allowance honorar(ium)? vergutung belohnung pramie compenso indemnite"


def kind_in(text: str) -> Kind | None:
    word = folded(text)
    if word in ("o", "ow", "opp") or word.startswith(("opportun", "oportun")):
        return Kind.OPPORTUNISTIC
    is_sent = word in ("p", "pw", "par", "part") or word.startswith(("participat", "partecipat", "partizipat"))
    return Kind.PARTICIPATORY if is_sent else None


def _show_kinds(cells: Sequence[str]) -> bool:
    """A lone O may also be a gender, a blood group or a French yes."""
    return any(len(cell) > 2 for cell in cells if kind_in(cell)) or {*map(kind_in, cells)} == {*Kind}


def _are_chances(cells: Sequence[str]) -> bool:
    """Not the 0 and 1 of a consent question, nor marks out of five or ten."""
    return any("%" in cell or (value := bare_percentage(cell)) > 10 or 0 < value < 1 for cell in cells)


def _are_marks(cells: Sequence[str]) -> bool:
    return all(count(cell) <= 10 for cell in cells) and any(count(cell) > 1 for cell in cells)


_KIND = ColumnSpec(
    Role.KIND,
    "the kind of worker",
    "kind",
    "worker(kind|type)|(kind|type)(of|de)(worker|travailleur)",
    (any_word("kind type tipo role mode category categorie"), ""),
    lambda cell: bool(kind_in(cell)),
    is_plausible=_show_kinds,
    tell_guess=False,
)
_LIMIT = ColumnSpec(
    Role.LIMIT,
    "the task limit",
    "task_limit",
    rf"l|limite?|({_MOST})(n|no|nb|num|number)?(of|de)?({_TASKS})|(nb|nombre)?(de)?({_TASKS})({_MOST})"
    rf"|(nb|nombre|numero)({_MOST})de({_TASKS})",
    (rf"(?=.*\b({_TASKS})\b).*\b({_MOST}|most|many|combien|cuantas)\b", rf"^({_MOST}|tasks|taches|tareas)$"),
    lambda cell: not math.isnan(count(cell)),
    never=any_word(f"{_UNITS} {_PAY} age budget price cost time duration done completed did last previous week month"),
    is_plausible=lambda cells: not any(count(cell) > MOST_TASKS_PER_WORKER for cell in cells),
)
_ACCEPTANCE = ColumnSpec(
    Role.ACCEPTANCE,
    "the acceptance rate",
    "acceptance_rate",
    r"accept(ance)?(rate|probability|prob|chance|pct|percent|percentage)"
    r"|(pass(ing)?)?chance|(taux|tasa|taxa)de?(acceptation|aceptacion|aceitacao)",
    (r"\b(acc?ept|aceit|accett|zusage|annahme)", any_word(r"reliability fiabilit\w* likelihood")),
    lambda cell: 0 <= bare_percentage(cell) <= 100,
    never=any_word(
        rf"{_UNITS} {_PAY} {_MOST} {_TASKS.replace('?', '')} terms conditions consent\w* policy privacy price"
    ),
    is_plausible=_are_chances,
    is_ruled_out=_are_marks,
)
_REWARD = ColumnSpec(
    Role.REWARD,
    "the reward",
    "reward",
    r"(flat|own|recruit)?(reward|recompens[ae]|remuneration|pay|fee|prime|stipend|incentive|compensation)(amount)?",
    (any_word(_PAY), r"^(price|prix|precio|cost|cout|amount|montant|monto|valor|importe|betrag)( \w{1,3})?$"),
    lambda cell: 0 <= Sums.of([cell]).values[0] <= MOST_MONEY,
    never=any_word(
        f"{_UNITS} {_TASKS} per par por rate taux method mode account phone number id code date day paid last previous "
        "total points grade type"
    ),
)
_SENT = ColumnSpec(
    Role.TIME,
    "when the form was sent",
    "timestamp",
    r"horodat(eur|age)|marcatemporal|zeitstempel|carimbodedatahora|(submit(ted)?|submission|completion|updated)(time|date|at|on)?",
    (any_word(r"submi\w* sent completed updated end"), any_word("date time fecha heure datum created start today")),
    lambda cell: bool(re.search(r"\d[-/.:]\d|\d{5}", cell)),
    never=r"birth|naissance|nacimiento|avail|dispo",
    is_plausible=lambda cells: time_kind(text_of(cells)) in (TimeKind.MOMENT, TimeKind.DATE),
    tell_guess=False,
)
_MEANT = {Role.REWARD: "flat reward", Role.ACCEPTANCE: "acceptance rate"}
_GIVEN_NAME = r"(first|given|fore)name|prenoms?|vorname"
_FAMILY_NAME = r"(last|family|sur)name|nomdefamille|apellidos?|nachname|sobrenome|cognome"
_NAME = ColumnSpec(
    Role.NAME,
    "the person's name",
    "name",
    r"(your|votre|full|volunteer|worker)*(name|noms?|nombres?|nome)(complet[oa]?|(et)?prenoms?|yapellidos?)?",
    (
        any_word("name nom nombre nome"),
        r"^(volunteer|person|worker|participant|benevole|volontaire|voluntari[oa]|who)$",
    ),
    has_letters,
    never=any_word("user username tower site station street bank account team group file contact kin"),
    tell_guess=False,
)


def give_roles(own: ListTable, dataset: Dataset, landmarks: Towers) -> None:
    """A start or an end may name one of the `landmarks`."""
    for wanted in (_KIND, _LIMIT, _ACCEPTANCE, _REWARD, _SENT):
        own.take_found(wanted)
    give_end_roles(own, landmarks)
    _judge_bare_rates(own)
    _tell_of_unread_money(own)
    own.take_coordinates()
    give_limit_roles(own)
    if landmarks:
        own.take_found(_start(landmarks))
    own.blank_non_answers(Role.TOWER, landmarks.ids)
    if own.is_open(Role.USER) and own.free:
        user, name = _user_column(own, dataset), () if dataset.towers else _name_columns(own)
        own.take(Role.USER, name if user in name else (user,))  # Half a name would make two people one.
    if Role.USER not in own.fields:
        raise HyTaskerError(f"{own.table.name} has no column of people. {own.table.layout} Add one called user_id.")
    own.blank_non_answers(Role.USER, dataset.user_ids)
    if own.is_open(Role.NAME) and (columns := _name_columns(own)):
        own.take(Role.NAME, columns)


def _judge_bare_rates(own: ListTable) -> None:
    """A rate may be one of pay, by the hour or the kilometre, so it is never taken for the reward."""
    for at in own.free:
        name, cells = squashed(own.table.header[at]), own.cells(at)
        if not cells or not re.search(r"(rate|taux|tarifa?|tasa)\b", folded(own.table.header[at])):
            continue
        are_shares = all(cell.endswith("%") or 0 <= bare_percentage(cell) <= 1 for cell in cells)
        if name in ("rate", "taux", "tasa") and are_shares and own.is_open(Role.ACCEPTANCE):
            own.take(Role.ACCEPTANCE, (at,))
            own.guessed(at, Role.ACCEPTANCE, "the acceptance rate", "though it may be a rate of pay")
        elif own.is_open(Role.REWARD) or own.is_open(Role.ACCEPTANCE):
            what = "was not read, since it may be a rate of pay or of something else"
            roles = [role for role in (Role.REWARD, Role.ACCEPTANCE) if own.is_open(role)]
            mend = f"If it is the {' or the '.join(_MEANT[role] for role in roles)}, choose it for that"
            own.doubt(at, what, mend, *(own.choice(role, at) for role in roles))


def _tell_of_unread_money(own: ListTable) -> None:
    for at in own.untold if own.is_open(Role.REWARD) else ():
        if Sums.of(own.cells(at)).signs:
            what = "holds money but was not read, so every recruit gets the usual reward"
            own.doubt(at, what, "If it is their own reward, choose it for that", own.choice(Role.REWARD, at))


def _start(towers: Towers) -> ColumnSpec:
    matcher, start = IdMatcher(towers.ids), "start|starting|home|depart|domicile|base|origin|inicio|meet|meeting"
    tower = "tower|antenna|antenne|antena|cell|tour|torre|mast|site|station"
    return ColumnSpec(
        Role.TOWER,
        "the start",
        "start_tower",
        rf"({start})?({tower})(id)?(de)?({start})?",
        (rf"\b({tower})\b", rf"\b({start}|location|place|lieu)\b"),
        lambda cell: bool(matcher.positions([cell])[0] != NO_MATCH),
        never=any_word("end last final destination arrivee time hour heure date day phone number"),
        # Numbers fit numbered towers by chance, so only then is a guess worth telling.
        tell_guess=not any(map(has_letters, towers.ids)),
    )


def _user_column(own: ListTable, dataset: Dataset) -> int:
    """The column whose ids the calls know. Numbered rows match numbered users by chance, so they come last."""
    header, matcher = own.table.header, PeopleMatcher(dataset.user_ids)
    named = [at for at in columns_named(header, Role.USER) if at in own.free]
    plain = [at for at in own.free if is_plain_id(header[at]) and at not in named]
    others = [at for at in own.free if at not in (*named, *plain) and not plays_no_role(header[at])]
    options = [at for at in (*named, *plain, *others) if own.cells(at)] or own.free
    known = {at: float(np.mean(matcher.positions(own.cells(at) or [""]) != NO_MATCH)) for at in options}
    numbering = {at for at in options if at not in named and numbers_the_rows(header[at], own.cells(at))}

    def evidence(at: int) -> tuple[bool, ...]:
        is_named = at in named or at in plain
        is_template = squashed(header[at]) == "userid"
        fits = known[at] > 0 if is_named else known[at] >= 0.5
        return is_template and fits, fits and at not in numbering, fits, is_template, is_named, known[at] >= 0.5

    best = max(options, key=evidence)
    rivals = [at for at in options if at != best and at not in numbering and (at in named or not named)]
    rival = next((at for at in rivals if known[at] >= 0.5 or (best in numbering and at in named)), None)
    if rival is not None and not evidence(best)[0]:
        own.guessed(best, Role.USER, "the id", f"though {own.label(rival)} may be it")
    return best


def _name_columns(own: ListTable) -> tuple[int, ...]:
    """A whole name, or a given name and a family name. Beside one of those, a plain Name is the other."""
    given, family = (
        next((at for at in own.free if re.fullmatch(pattern, squashed(own.table.header[at].rpartition("/")[2]))), None)
        for pattern in (_GIVEN_NAME, _FAMILY_NAME)
    )
    if given is None or family is None:
        plain = own.find(_NAME, [at for at in own.free if at not in (given, family)])
        given, family = (given, plain) if given is not None else (plain, family)
    return tuple(at for at in (given, family) if at is not None)
