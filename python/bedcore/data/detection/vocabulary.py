"""What column names and labels mean, in the languages that publishers commonly use."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Text without case, accents or spare spaces, for comparing."""
    if text.isascii():
        return " ".join(text.lower().split())
    letters = (c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(unicodedata.normalize("NFC", "".join(letters)).casefold().split())


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    """`ICUAdmissions` and `icu_admissions` both as `icu admissions`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", plain(spaced).replace("%", " pct ")))


def squeezed(name: str) -> str:
    """A name without its case, punctuation or spaces."""
    return words(name).replace(" ", "")


def same_name(wanted: str, names: Iterable[str]) -> list[str]:
    """The names equal to `wanted`; failing that, those that differ only in case and punctuation."""
    names = list(names)
    letters = squeezed(wanted)
    exact = [name for name in names if name == wanted]
    return exact or [name for name in names if letters and squeezed(name) == letters]


def nearest_name(wanted: str, names: Iterable[str]) -> str | None:
    spelt = {plain(name): name for name in names}
    containing = sorted((name for name in spelt if plain(wanted) in name), key=len)
    close = containing or difflib.get_close_matches(plain(wanted), list(spelt)[:5000], n=1)
    return spelt[close[0]] if close else None


class Meaning:
    """A test for names: `whole` lists words, `parts` lists what may stand inside a longer word."""

    def __init__(self, whole: str, parts: str = "") -> None:
        options = [rf"\b{word}\b" for word in whole.split()] + parts.split()
        self._pattern = re.compile("|".join(options).replace("_", " ?"))

    def __or__(self, other: "Meaning") -> "Meaning":
        either = Meaning("")
        either._pattern = re.compile(f"{self._pattern.pattern}|{other._pattern.pattern}")
        return either

    def __call__(self, name: str) -> bool:
        return self._pattern.search(words(name)) is not None


DATE = Meaning(
    "day dag dia jour tag data time period when", "date datum fecha dato tarikh timestamp 日 날짜 дата"
)
WEEK = Meaning("wk uge uke kw tyden viikko", "week woche semaine semana settimana vecka 週 周")
SUNDAY_WEEK = Meaning("ew", "mmwr epi_w(ee)?k epi_y(ea)?r cdc_week epidemiol")
YEAR = Meaning("yr ar aar an ano anno annee jaar rok vuosi", "year jahr 年")
MONTH = Meaning("month mois mes mese monat maand 月")
DAY = Meaning("day jour dia giorno tag dag 日")
ENDING = Meaning("end ends ended stop to until w_e fin ende bis", "ending weekend enddate")
STARTING = Meaning("from w_c of debut inicio", "start begin commenc")
VERSION = Meaning("as_of as_at", "stand$ publi updat extract issue version vintage snapshot revis releas")
DISCHARGE = Meaning("alta sortie disch", "discharg dischtime entlass ontslag dimissi udskriv utskriv")
ORIGIN = Meaning("(reference|forecast|origin|projection)_date")
SIDE_DATE = VERSION | DISCHARGE | Meaning("dob", "report birth death creat onset")

ADMISSIONS = Meaning(
    r"ads adm inc\w*(_\w+)?_hosp\w* arrivals entrees",
    "admiss admit hospitali[sz]ation hospitalisierung new_hosp ingres(?!ad) opname aufnahme indlæggels "
    "innlegg inlaggning nuovi_ricover internac 新規入院 入院数 入院人 입원 поступ госпитализац przyjec",
)
OCCUPIED = Meaning("beds?_used beds_in_use bed_days", "census occup ocup beleg bezet belægn prevalen 在院")
CENSUS = OCCUPIED | Meaning("in_hospital in_beds? on_(the_)?wards?", "inpatient")
# Publishers use these for new patients, for those in hospital, and for all so far.
HOSPITALISED = Meaning(
    "",
    r"hospitali[sz](?!ation) hosp(ital)?_patients "
    r"patients_hosp\b ingresad ricoverat internad indlagt innlagt",
)
# And these for new patients or for those in hospital.
HOSPITALISATIONS = Meaning("", "hospitali[sz](ation|ierung) internac 入院数 入院人 입원 госпитализац")
CURRENT = Meaning(
    r"now present active stock "
    r"(current|actu[ae]l|aktuel|atual|attual|huidig)\w*(?!_(week|day|month|year|season))",
    "midnight",
)
_EMPTY = "(free|empty|vacant|spare|available)"
EMPTY_BEDS = Meaning("", f"unoccup ^{_EMPTY}_(inpatient_)?beds beds_{_EMPTY} ^(inpatient|beds?)_capacity$")
# Beside these, a name no longer says plainly what it would say alone.
QUALIFIER = Meaning(
    r"open ongoing existing still activ[oa]s? actifs? awaiting waiting avoided not non(?!_elective)",
    "inpatient_beds$",
)
INFLOW = Meaning("new incident inflow entries in$", "nouve nuev nuov nieuw neue nyind nov[ao]s")
OUTFLOW = DISCHARGE | Meaning("out$ outflow died", "death deces fallec")
INTENSIVE = Meaning("ic cc uci its rea critical", r"\bicu intensiv ventil reanim")
RATE = Meaning(
    r"pct rates? ratio share prop (per|pour|por|pro|je)_(10+\w*|million|capita) 100k taux tasa tasso taxa",
    "percent proportion inzidenz",
)
AVERAGE = Meaning(
    r"avg average mean ma\d* media", r"\bavg moyenne promedio mittel durchschn gemiddeld smooth"
)
NOT_A_COUNT = RATE | AVERAGE | Meaning("qf flag coverage type source")
BEDS = Meaning("beds")
OTHER_MEASURE = (
    OUTFLOW
    | BEDS
    | Meaning("cases? cas casos casi falle gevallen tests testing visits", "positiv infect attendan")
)
DAILY = Meaning("daily per_day a_day par_jour pro_tag por_dia", "quotidien diari taglich giornalier")
ROLLING = Meaning("rolling moving trailing mobile movil", "glissant gleitend voortschrijdend")
NEW = INFLOW | Meaning("daily weekly")
CUMULATIVE = Meaning(
    "cum to_date running_total ytd", "^(?!.*(today|this)).*so_far cumul kumul 累計 累计 누적"
)
FORECAST = Meaning(
    "yhat fcst pred future out_of_sample prognos[ea]?",
    "forecast predict project(ed|ion) previs prognoz vorhersag voorspel",
)
INCOMPLETE = Meaning(
    "partial", "incomplet not_complete provis prelim delay vorlaufig unvollst voorlopig forelø provvis lag$"
)
COMPLETE = Meaning("complete completed final finalised finalized definitive")
HAS_TOTAL = Meaning("total totale totaal gesamt")

IDENTIFIER = Meaning("id pk code cod codigo fips ccn mrn zip nr dep reg age sex sexe", "location")
PATIENT = Meaning(
    "patient mrn episode spell encounter visit (case|admission|stay|subject|person|hadm)_id nhs_n(umber|o)"
)
PLACE = Meaning(
    "site hospital trust state region country county province provincia district board facility",
    "location area",
)
SITE = PLACE | Meaning("ward name")
MEASURE = Meaning("measure metric variable statistic target", "indicat indikat")
PATIENT_GROUP = Meaning(r"age\w* edad alter\w* sex sexe sexo gender geschlecht")
SHIFT = Meaning("shift schicht turno dienst time_of_day")
REMARK = Meaning("qf flag weekday", "note comment remark url")
# Rows that differ in such a column are other measures or other accounts of the same patients.
NOT_ADDITIVE = MEASURE | Meaning(
    "table unit units level area_type geo_type model status",
    "outcome source granular scenario version revision",
)
REGION = Meaning("state county provincia ccaa board hb icb", "region province district area country")
NAMES_A_SITE = (
    PLACE
    | REGION
    | Meaning("name nom code id org ccn fips dep", "organi[sz]ation provider hopital krankenhaus ziekenhuis")
)
LEVEL = Meaning("level (area|geo|org)_type", "granular")
NAMES_NO_SITE = (
    NOT_ADDITIVE
    | LEVEL
    | PATIENT
    | PATIENT_GROUP
    | Meaning("ward class group icd", "type diagnos disease pathogen virus infection specialt")
)

_TOTAL = re.compile(
    r"(grand |sub ?)?(total\w*|totaal|sum|overall|all|alle|tous|toutes|todos|todas|tutti|(ins)?gesamt|summe"
    r"|i alt|both|ambos|national\w*|nacional|合計|合计|総数|全国|всего)( .*)?|.* total"
)
_NOT_TOTAL = re.compile(r"all (saints|souls|hallows|children|other)|national (?!total).*")
_NATIONS = re.compile(
    "england|scotland|wales|northern ireland|united kingdom|uk|ireland|us|usa|united states|canada|mexico"
    "|brazil|brasil|chile|argentina|australia|new zealand|france|fra|germany|deutschland|bundesgebiet"
    "|austria|osterreich|switzerland|schweiz|ch|chfl|italy|italia|spain|espana|portugal|belgium|belgique"
    "|netherlands|nederland|denmark|danmark|norway|norge|sweden|sverige|riket|finland|poland|polska"
    "|czechia|slovakia|malta|malaysia|japan|india|south africa|eu eea"
)


def names_sites(column: str) -> bool:
    return NAMES_A_SITE(column) and not NAMES_NO_SITE(column)


def is_only_a_site(column: str) -> bool:
    """As "Trust code" is, and "Site manager" or "Name" is not."""
    return PLACE(column) and all(map(NAMES_A_SITE, words(column).split()))


def is_total(label: str) -> bool:
    text = words(label)
    return bool(_TOTAL.fullmatch(text)) and not _NOT_TOTAL.match(text)


def is_nation(label: str) -> bool:
    return bool(_NATIONS.fullmatch(words(label.partition("(")[0])))
