"""What column names and labels mean, in the languages that publishers commonly use."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Text without case, accents or spare spaces, for comparing."""
    letters = (c for c in unicodedata.normalize("NFKD", text) if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(unicodedata.normalize("NFC", "".join(letters)).casefold().split())


@lru_cache(maxsize=4096)
def words(name: str) -> str:
    """`ICUAdmissions` and `icu_admissions` both as `icu admissions`."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+", plain(spaced).replace("%", " pct ")))


def same_name(wanted: str, names: Iterable[str]) -> list[str]:
    """The names equal to `wanted`; failing that, those that differ only in case and punctuation."""
    names = list(names)
    squeezed = words(wanted).replace(" ", "")
    exact = [name for name in names if name == wanted]
    return exact or [name for name in names if squeezed and words(name).replace(" ", "") == squeezed]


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

    def __call__(self, name: str) -> bool:
        return self._pattern.search(words(name)) is not None


DATE = Meaning(
    "day dag dia jour tag data time period when", "date datum fecha dato tarikh timestamp 日 날짜 дата"
)
WEEK = Meaning("wk uge uke kw tyden viikko", "week woche semaine semana settimana vecka 週 周")
US_WEEK = Meaning("", "mmwr epi_week")
YEAR = Meaning("yr ar aar an ano anno annee jaar rok vuosi", "year jahr 年")
MONTH = Meaning("month mois mes mese monat maand 月")
DAY = Meaning("day jour dia giorno tag dag 日")
ENDING = Meaning("end ends ended to until w_e fin ende bis", "ending weekend enddate")
STARTING = Meaning("from w_c of debut inicio", "start begin commenc")
SIDE_DATE = Meaning("dob as_of", "report publi updat extract birth discharg death issue version creat onset")
DISCHARGE = Meaning("alta sortie", "discharg entlass ontslag")

ADMISSIONS = Meaning(
    "ads adm incid_hosp arrivals entrees",
    "admiss admit hospitali[sz]ation hospitalisierung new_hosp ingres opname aufnahme indlæggels innlegg "
    "inlaggning nuovi_ricover internac 新規入院 入院数 입원",
)
CENSUS = Meaning("in_hospital", "census occup inpatient ocupad beleg bezet prevalen 在院")
INTENSIVE = Meaning("ic uci its rea critical", r"\bicu intensiv ventil reanim")
NOT_A_COUNT = Meaning(
    "pct rate ratio share avg average mean per_100\\w* taux tasa qf flag coverage type source",
    "percent proportion inzidenz",
)
OTHER_MEASURE = Meaning("cases tests beds", "death deces discharg fallec positiv")
NEW = Meaning("new daily weekly incident", "nouve nuev nuov nieuw neue nyind")
CUMULATIVE = Meaning("cum to_date running_total ytd", "cumul kumul 累計 累计 누적")
WEEK_LONG = Meaning("weekly 7_d 7_t 7_days? 7_tage seven_days?")
AVERAGE = Meaning("avg average mean ma")
HAS_TOTAL = Meaning("total totale totaal gesamt")

IDENTIFIER = Meaning("id pk code cod codigo fips ccn mrn zip nr dep reg age sex sexe", "location")
PATIENT = Meaning("patient mrn episode spell encounter visit case_id admission_id nhs_number")
SITE = Meaning(
    "site hospital trust state region country county province provincia district board ward facility name",
    "location area",
)
REMARK = Meaning("qf flag weekday", "note comment remark url")
# Rows that differ in such a column are other measures or other accounts of the same patients.
NOT_ADDITIVE = Meaning(
    "table unit units level area_type geo_type measure metric variable statistic target model status",
    "indicat indikat source granular scenario version revision",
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


def is_total(label: str) -> bool:
    text = words(label)
    return bool(_TOTAL.fullmatch(text)) and not _NOT_TOTAL.match(text)


def is_nation(label: str) -> bool:
    return bool(_NATIONS.fullmatch(words(label)))


def is_admissions(name: str) -> bool:
    """Whether a name is that of a count of hospital admissions, and not of a rate or of intensive care."""
    return ADMISSIONS(name) and not (INTENSIVE(name) or NOT_A_COUNT(name) or IDENTIFIER(name) or CENSUS(name))


def is_census(name: str) -> bool:
    return CENSUS(name) and not (INTENSIVE(name) or NOT_A_COUNT(name) or ADMISSIONS(name))
