"""What headings and labels commonly mean, in the languages that surveillance files are most often written in.

Words only ever lead to a guess, which the user can overrule.
"""

import re
import unicodedata
from collections.abc import Iterable
from itertools import takewhile

_WORD = re.compile(r"[^\W_]+|[%<>+]")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z0-9])")


def unaccented(text: str) -> str:
    if not text.isascii():  # a degree sign stands for the º of Nº
        text = "".join(c for c in unicodedata.normalize("NFKD", text.replace("°", "o")) if not unicodedata.combining(c))
    return text.casefold()


def folded(text: str) -> str:
    """Lower-case words with no accents or punctuation."""
    return " ".join(_WORD.findall(unaccented(text[:300])))


def spaced(text: str) -> str:
    """Folded, with `newCases` as two words."""
    return folded(_HUMP.sub(" ", text[:300]))


class Words:
    """Whole words, as patterns parted by spaces. `_` stands for a space and `*` for any ending."""

    def __init__(self, patterns: str) -> None:
        either = "|".join(patterns.split()).replace("_", " ").replace("*", r"\w*")
        self._pattern = re.compile(rf"(?<!\S)(?:{either})(?!\S)")

    def within(self, text: str) -> bool:
        search = self._pattern.search
        return bool(search(folded(text)) or (_HUMP.search(text[:300]) and search(spaced(text))))

    def are(self, text: str) -> bool:
        return bool(self._pattern.fullmatch(folded(text)))


DATE = Words(
    r"date* \w+date data \w{0,12}datum fecha* dia day jour tag giorno time* period* tarih tanggal дата 日期 日付"
)
WEEK = Words(
    r"\w{0,12}week* wk \w{0,12}woche kw semaine semana settimana se sem_(not|pri) ew minggu hafta неделя 周 週"
)
START = Words(
    r"commenc* begin* (week|period)?start* s_?date week_of w_[cb] wc ^from from$ debut inicio ini inise inizio desde "
    r"\w{0,8}beginn von first_day ^(du|del?|dal|van)$ \w*開始\w* \w*开始\w*"
)
END = Words(
    r"(week|period)?end(s|ed|ing|date)? e_?date w_e ^to to$ until through fin fim fine hasta \w{0,8}ende bis "
    r"last_day ^(au|al|ate|tot)$"
)
MMWR = Words("mmwr* cdc semana_epi* sem_(not|pri)")
MMWR_WEEK = Words("mmwr_week* semanas?_epi*")
EPI_WEEK = Words("epiweek* epi_week* epi_wk epidemiologic* epidemiology ew")
SE = Words("se")
"""The epidemiological week of Portuguese and Spanish, which ends on Saturday, and of French, which does not."""
FRENCH = Words("annee semaine cas deces pays mois sante")
YEAR = Words(r"\w{0,8}year yr \w{0,8}jahr annee an ano anno jaar rok fy tahun yıl год 年")
MONTH = Words("(year)?month monat mois mes mese maand bulan месяц 月")
DAY = Words("day tag jour dia giorno dag день")
BOOKKEEPING = Words(
    "creat* (last)?updat* (last)?modifi* checked extract* load* birth* dob naissance nacimiento geburt* stand"
)
ONSET = Words("onset sympt* sintoma* erkrankung*")
PROVISIONAL = Words("provis* prelim* final revised corrected initial draft definiti*")
ENTERED = Words("entry entered saisie digit*")

# From the widest kind of place to the narrowest.
PLACES = (
    Words("countr* nation pays pais land paese location entity jurisdiction adm(in)?_?0 страна"),
    Words(
        "state* region* provinc* bundesland estado uf canton kanton area* territor* prefecture* governorate* "
        "adm(in)?_?1 регион область"
    ),
    Words(
        r"county district* depart* municip* city town lga \w{0,8}kreis commune comune place zone ward facility site "
        "adm(in)?_?[23] org(ani[sz]ation)?_?unit(name)?"
    ),
)
ELSEWHERE = Words(
    "travel* contact* origin* birth* expos* destination* proceden* provenance visit* citizen* "
    "voyage* viaje* viagem reise*"
)
"""A place that a patient has been to, and not the one that reports."""
NATIONAL = Words("national* nationwide country nacional* pays pais bundesweit global world")
CODE = Words(r"id uid p?code* codice codigo iso\d? fips key no nr abbr*")
STRATUM = Words("age* alter* edad idade sex* gender group zip* postcode")
REMARK = Words("note* comment* remark* source* url link hash flag* footnote* bemerkung* quelle fuente version revis*")
SOURCE = Words("source* quelle fuente fonte version")
VERSION = Words("version* revis* vintage as_?of issue* snapshot")
_POPULATION = Words(
    r"pop pop\d+ popul* popdata* poblacion popolazione einwohner* bevoe?lkerung (in)?habitant* penduduk"
)
_RATE = "rate ratio % percent* pct per index densit* incidence inzidenz tasa taux"
RATE, _SCALED = Words(_RATE), Words("share growth thousands? millions? 000s? 1000 100k")
_SUBGROUP = Words(r"\d\d? u5 < > \+ plus urban rural target adults?")
NOT_A_COUNT = Words(
    f"{_RATE} lat latitude long longitude lon lng pop population* einwohner poblacion median unnamed row serial "
    "weight height temp temperature"
)
IDENTIFIER = Words("id uid no nr case case_number case_num patient patient_number record serial uniquekey")
PERSON = Words("age sex gender edad sexo idade sexe alter geschlecht umur")
NAME = Words("names? noms? nombres? nome nama")
PERSONAL = Words(
    "(first|last|full|sur|given|family|middle|patient|case|contact|client)(_s)?_?names? prenom* apellido* vorname "
    "nachname (nom|nombre|nome)_(du_|del?_|do_)?pa[ct]ient* (tele)?phone* tel telef* mobile e_?mail ad+ress* direccion "
    "endereco dob birth_?da* date_of_birth"
)

CASES = Words(
    r"cases? confirm* positiv* infect* ill sick malades kasus vaka casos? casi cas \w{0,12}fa?e?lle? случа* заболе*"
)
DEATHS = Words("deaths? dead died deceased fatal* deces deced* muert* fallecid* defunc* obitos? tode* mort* умер*")
OTHER_COUNTS = Words("recover* hospital* admi* icu tests? tested active discharg* vaccin* guariti genesen* recuperad*")
AMOUNT = Words("counts? values? n number num total* anzahl* wert valor valeur nombre cantidad freq* new daily cum*")
MEASURE = Words("indicator* variable measure* metric* series statistic data_?(element|field)(name)? dataname dx")
_REPORTERS = (
    "(providers|clinics|facilities|sites|practices|practitioners|doctors|physicians|gps|labs|laboratories|hospitals|"
    "units|centres|centers|reporters|districts|states|counties|countries|jurisdictions|regions|areas|villages|lgas|"
    "etablissements|unidades|praxen)"
)
_NUMBER_OF_REPORTERS = Words(
    f"{_REPORTERS}_(reporting|that|with|affected|count) providers? "
    "(number|num|no|n|nb|nombre|numero|anzahl|total|reporting|sentinel|participating|affected)"
    rf"_(\w+_){{0,2}}{_REPORTERS} "
    "^((number|num|no|n)_)?reporting$ (expected|actual|received)_reports reports_(expected|received)"
)
DENOMINATOR = Words(
    "denominator* specimens? spec samples? tests tested examined processed visits consultations attendances? opd "
    "(total|all)_(out)?patients patients_seen all_causes? enrol* at_risk covered catchment muestras amostras "
    "atendimentos consultas"
)
_MEAN = r"avg average mean smooth* ma\d* promedio moyenne"
MEAN = Words(_MEAN)
ROLLING = Words("7_?(d|t|days?|tage|dias|jours) seven_day (last|past)_(7|seven|week) rolling moving smooth* weekly")
PARTIAL = Words(
    "imported local males? females? men women hcws? severe pregnant child* (under|over)_?[0-9]+ est estimat* predict* "
    f"{_MEAN} rolling min max lower upper tested examined"
)
"""A part of the count, or a figure that is worked out from it."""
EARLIER = Words("previous prev prior last_(year|season) anterior vorjahr*")
CASE_TYPE = Words(
    "conf confirm* prob probabl* provave* possible suspect* sospech* suspeit* presum* epi_linked clinical*"
)
DISCARDED = Words("discard* not_a_case non_?cas* ruled_out excluded descart* omit* ecarte* infirme*")
DISEASE = Words("disease* illness maladie* enfermedad* doenca* agravo krankheit* malattia health_?topic")
COURSE = Words("severity status stage outcome course duration phase")
_DISEASE_NAMES = (
    "measles|rougeole|sarampion|sarampo|masern|morbillo ebola|evd mpox|monkeypox cholera|colera|awd dengue|dhf "
    "influenza|flu|ili|grippe|gripe malaria|paludisme|paludismo covid*|sars|coronavirus mening* typhoid|paratyphoid "
    "pertussis|whooping|coqueluche|keuchhusten tuberculos*|tb varicel*|chickenpox polio*|afp diarr*|dysenter* "
    "yellow_fever zika chikungunya lassa marburg mumps rubella diphtheria tetanus rabies plague anthrax hepatitis hiv "
    "syphilis gonorrh* chlamydia pneumonia rsv norovirus rotavirus adenovirus hfmd salmonell* shigell* campylobacter* "
    "legionell* leptospir* listeri* encephalitis conjunctivitis scarlet haemophilus"
)
"""Bars join the names of one disease."""
_ANY_DISEASE, _DISEASES = Words(_DISEASE_NAMES), tuple(map(Words, _DISEASE_NAMES.split()))

CUMULATIVE = Words("cum cumul* kumul* acum* accum* running to_date so_far ytd 累计 累計")
YEAR_TO_DATE = Words("ytd year* annual annee ano jahr*")
SEASON = Words("season* saison* temporada")
NEW = Words(
    "new* daily weekly increase* incident change nuov* nuev* nov[oa]s nouveau* nouvelle* neue* nieuw* diari* "
    "variazione today (current|this)_(week|month) нов* 新增"
)
CURRENT = Words(
    "current* activ[eo]s? actifs? aktiv* aktuell* attual* actuel* prevalen* occup* census in_bed in_hospital"
)
IN_CARE = Words(
    "hospitali[sz]ed ospedalizzati ricoverati hospitalizados icu intensiv* beds? isol* ventilat* convalesc*"
)
TOTAL = Words("tot total* gesamt* insgesamt summe sum totaal всего итого")
EVERYTHING = Words(
    r"(grand_|sub_?)?total[es]? total_(general|cases|deaths) sum summe gesamt insgesamt totaal overall all alle tous "
    r"todos tutti 0+_\+ both ambos ensemble world global national nationwide всего итого 合计 合計 "
    r"(all|both|total)_(cases|ages?|age_groups|sexes|genders|regions|areas|states|countries|districts|provinces|persons)"
)
MISSING = Words(
    "na n_a nan nat null none nd n_d nr n_r s_d k_a missing unknown unk not_available not_reported no_data "
    "no_report pending tbd"
)
WITHHELD = Words("suppressed supp withheld redacted masked confidential x c s")

_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari ocak января январь stycznia",
    "february februar fevrier febrero febbraio fevereiro februari subat февраля февраль lutego",
    "march marz maerz mrz mars marzo marco maart mrt maret marts mart марта marca",
    "april avril abril aprile nisan апреля апрель kwietnia",
    "may mai mayo maggio maio mei maj mayıs мая май maja",
    "june juni juin junio giugno junho haziran июня июнь czerwca",
    "july juli juillet julio luglio julho temmuz июля июль lipca",
    "august aout agosto augustus augusti agustus agustos августа sierpnia",
    "september septembre septiembre setiembre settembre setembro eylul сентября сентябрь wrzesnia",
    "october oktober octobre octubre ottobre outubro ekim октября октябрь pazdziernika",
    "november novembre noviembre novembro kasım ноября ноябрь listopada",
    "december dezember decembre diciembre dicembre dezembro desember aralık декабря декабрь grudnia",
)


def _month_numbers() -> dict[str, int]:
    found: dict[str, set[int]] = {}
    for number, names in enumerate(_MONTHS, 1):
        for name in folded(names).split():
            for length in range(3, len(name) + 1):
                found.setdefault(name[:length], set()).add(number)
    return {start: min(numbers) for start, numbers in found.items() if len(numbers) == 1}


MONTH_NUMBERS = _month_numbers()
"""Every name of a month, and every abbreviation that can mean only one."""

_AROUND_DATES = (
    "st nd rd th er o of the de del г x week ending monday tuesday wednesday thursday friday saturday sunday mon tue "
    "tues wed thu thur thurs fri sat sun montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr "
    "sa so lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado domingo "
    "lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta sexta feira"
)
DATE_FILLERS = frozenset(_AROUND_DATES.split())


def month_name(number: int) -> str:
    return _MONTHS[number - 1].split()[0]


def names_a_count(text: str) -> bool:
    return CASES.within(text) or DEATHS.within(text) or OTHER_COUNTS.within(text)


def diseases_in(texts: Iterable[str]) -> int:
    """How many different well-known diseases they name. Each text counts for one at most."""
    return len({next(one for one in _DISEASES if one.within(text)) for text in texts if _ANY_DISEASE.within(text)})


def counts_reporters(heading: str) -> bool:
    """As "Clinics reporting cases" does, and "Number of cases in clinics" does not."""
    before_the_count = takewhile(lambda word: not names_a_count(word) or word == "hospitals", spaced(heading).split())
    is_number = re.fullmatch(_REPORTERS, folded(heading)) or _NUMBER_OF_REPORTERS.within(" ".join(before_the_count))
    return bool(is_number) and not diseases_in([heading])


def names_no_count(heading: str) -> bool:
    """Whether a column of numbers holds something else, such as codes, ages, coordinates or rates."""
    if NOT_A_COUNT.within(heading) or IDENTIFIER.are(heading) or heading.strip() == "#":
        return True
    if names_a_count(heading) or AMOUNT.within(heading) or NEW.are(heading):
        return bool(re.search(r"^id | (id|no|code)$", folded(heading)))
    return any(words.within(heading) for words in (CODE, STRATUM, YEAR, MONTH, DAY, WEEK))


def place_rank(heading: str) -> int | None:
    return next((rank for rank, words in enumerate(PLACES) if words.within(heading)), None)


def is_place(heading: str) -> bool:
    return place_rank(heading) is not None


def is_start(heading: str) -> bool:
    return START.within(heading) and not END.within(heading)


def names_a_population(heading: str) -> bool:
    """Of the whole place, in people."""
    others = (RATE, _SCALED, PARTIAL, STRATUM, NATIONAL, _SUBGROUP)
    is_other = any(kind.within(re.sub("(?i)estimat", "", heading)) for kind in others) or names_a_count(heading)
    return _POPULATION.within(heading) and not is_other


def is_scaled(heading: str) -> bool:
    """Whether its numbers are a rate, or thousands, and so no count of people."""
    return RATE.within(heading) or _SCALED.within(heading)
