"""The roles that a column can play, and the English and French headers that announce them."""

import math
import re
from functools import lru_cache

from analysis.antigens import ANTIGENS, STATES
from analysis.inputs.cells.age_labels import unit_of
from analysis.inputs.names import fold

_AS_LETTERS = str.maketrans("+-", "pn")
STATE_ROLES = tuple(state.translate(_AS_LETTERS) for state in STATES)

# Patterns match a whole header, once header_key has taken out its spaces and punctuation.
_MONTHS = "(in|en)?(completed)?(months?|mths?|mos?|mois)(revolus)?"
_OTHER_UNITS = (
    "(in|en)?(completed)?(years?|yrs?|y|ans?|annees?|weeks?|semaines?|days?|jours?)(revolue?s)?"
)
_UNIT = f"({_MONTHS}|{_OTHER_UNITS})?"
_AGE = "(patient|child|exact)?ages?(at(sampling|test|onset|survey))?"
_N = "(n|no|num|nb|nbr|nbre|number|nombre|total)?(of|de|d)?"
_COUNT = "n|count|freq|frequency|frequence|effectifs?|nombre|nb|tot|total"
_RESULT = "((result|resultat|res|status|statut|interpretation)s?)"
_DISEASES = {
    "measles": "measles|rougeole",
    "mumps": "mumps|oreillons",
    "rubella": "rubella|rubeole",
}
_DISEASE = f"({'|'.join(_DISEASES.values())}|varicella|varicelle|vzv|(parvo(virus)?)?b19|parvo|hav)"
_EVENT = (
    "(sample|sampling|(sample|specimen)?collection|specimen|test|survey|interview|visit"
    "|(rash)?onset|prelevement|enquete|l?eruption|debut)"
)
_ID = "(id|code|no|num|number|numero|name|nom)?"
_PATTERNS = {
    "age_min": f"(age(min|minimum|from|start|low|lower|debut|inf)|(min|minimum|lower)age){_UNIT}",
    "age_max": f"(age(max|maximum|to|end|high|upper|hi|fin|sup)|(max|maximum|upper)age){_UNIT}",
    "age_months": f"{_AGE}{_MONTHS}",
    "age": f"{_AGE}({_OTHER_UNITS})?",
    "age_group": "(age(group|grp|gp|band|class|cat|category|range|bracket)s?"
    f"|(tranche|groupe|classe|categorie)s?d?ages?){_UNIT}",
    "age_unit": "(unitof)?ageunits?|unitofage|agetype|united?e?l?age",
    "birth_date": "dob|ddn|birthdate|dateofbirth|datebirth|date(de)?naissance|nee?le",
    "sample_date": f"{_EVENT}date|date(of|de|du|del|d)?{_EVENT}|date(sampled|collected|tested)?",
    "survey_year": f"({_EVENT}|report|calendar)?(year|yr)|(year(of)?|annee(de|du|del|d)?){_EVENT}"
    "|annee|tsur",
    "birth_cohort": "(birth)?cohort|birth(year|yr)|yearofbirth|yob|cohorte(denaissance)?"
    "|annee(de)?naissance",
    "n_seropositive": f"{_N}(sero|igg)?(pos|positives?|positifs?)n?|counts",
    "n_seronegative": f"{_N}(sero|igg)?(neg|negatives?|negatifs?)n?",
    "n_equivocal": f"{_N}(equivocal|equivoques?|equiv|indeterminate|indetermines?|borderline"
    "|douteux)n?",
    "n_vaccinated": f"{_N}(children|enfants)?(vaccinated|vaccinee?s|vacc|immuni[sz]ed)n?",
    "n_unvaccinated": f"{_N}(un|not|non)(vaccinated|vaccinee?s?)n?",
    "n_sample": f"{_N}(tested|sampled|samples|surveyed|examined|sera|testee?s|examinee?s"
    f"|enquetee?s|echantillons)n?|nsample|samplesize|ntotal|totaln|denominator|denominateur"
    f"|effectiftotal|nombretotal|{_COUNT}",
    "status": f"(sero|serology|serological|test|lab|elisa|immune|final)?{_RESULT}"
    f"(serologique|(du)?test|elisa)?|serology|serologie|immune"
    f"|{_RESULT}?{_DISEASE}?igg(anti)?{_DISEASE}?{_RESULT}?"
    f"|{_DISEASE}{_RESULT}|{_RESULT}{_DISEASE}",
    "vaccinated": f"{_DISEASE}?(vaccinated|vaccinee?|vaccination|mcv1?)(status)?{_DISEASE}?"
    "(yn|yesno|ouinon)?|(statut|etat)vaccinal",
    "cases": f"{_N}(reported|new|{_DISEASE})?(cases|cas)(reported|notifies|declares|n)?|casecounts?"
    f"|nouveauxcas|counts|{_COUNT}",
    "population": f"{_N}(population|pop|people|persons|inhabitants|habitants)(size|totale?|n)?"
    f"|{_COUNT}",
    "day": "days?|jours?|(time|t|temps)(in|en)?(days|jours)|daynumber",
    **{
        antigen: f"{_RESULT}?(igg)?(anti)?({words})(igg)?{_RESULT}?"
        for antigen, words in _DISEASES.items()
    },
    **{role: f"n?{role}" for role in STATE_ROLES},
    # The rest are never fitted, but change what the rows mean.
    "group": "(group|groupe|province|district|region|country|pays|state|county|department"
    "|departement|territory|territoire|(health)?(zone|area|district)|(zone|aire)(de)?sante"
    "|districtsanitaire|adm(in)?[0-3]|location|survey|enquete|study|disease|maladie|pathogen"
    "|antigen|antigene|virus|lga|woreda|governorate|prefecture|wilaya|dps|zs)(name)?",
    "place": "(site|city|town|ville|village|commune|setting|milieu|residence|stratum|strate)"
    "(name)?",
    "classification": "(final|case|epi)*(classification|class|classement)(finale?)?(du|des)?(cas)?"
    "|case(status|type|definition)|statut(du)?cas|diagnosis|diagnostic|(lab)?confirmed|confirme",
    "assay": "(test|assay|antibody|anticorps|isotype|marker|marqueur|analyte|analyse|examen)"
    "(type|name)?|type(of|de|d)?(test|antibody|anticorps)",
    "titre": ".*(tit(re|er)s?|titulos?|concentration|(iu|ui|au|ru|eu)(per)?ml|opticaldensity).*"
    f"|(.*igg|{_DISEASE})(m?iu(per)?l?|level|index|value|ratio|od|conc)|od(value|450)?",
    # With the names that NHANES, DHS and MICS use.
    "weight": "(?!birth|body).*(weights?|wgt|wght)|(sampl(e|ing)|survey|svy|final|p)?wts?|pw"
    r"|wt.*(\dyr?|prp|final)|poids(de)?(sondage)?|pond(eration|erador|eracion)?|h?v005|hiv05"
    "|pesos?(amostral|muestral)|factor(de)?expansion",
    "cluster": "(cluster|grappe|psu|conglomerado).*|.*(cluster|grappe|psu)|h?v0[02]1|hh1|up[am]"
    f"|{_ID}(village|communit(y|ies)|communaute|comunidade?|aldeia|household|hh|menage|hogar"
    f"|domicilio|school|ecole|ea|enumerationarea){_ID}",
    "stratum": ".*(strat(um|a|es?)|estratos?).*|sdmvstra|h?v02[23]",
    "identifier": "(.*id|id.*|.*(code|numero)|(code|numero).*|no|index|row|unnamed0|case|"
    "(case|patient|sample|record)(no|number))?",
    "data_origin": "dataorigin|origine(des)?donnees",
}
_COMPILED = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}

AGE_FORMS = (("age_min", "age_max"), ("age", "age_months"), ("age_group",), ("birth_date",))
_AGES = (*(role for form in AGE_FORMS for role in form), "age_unit", "sample_date", "survey_year")
_ROUND = ("date", "year", "age_group", *AGE_FORMS[0], "coverage", "survey_coverage", "antigen")
KINDS = {
    "serology": (*_AGES, "n_seropositive", "n_seronegative", "n_equivocal", "n_sample", "status"),
    "vaccination": (*_AGES, "n_vaccinated", "n_unvaccinated", "n_sample", "vaccinated"),
    "cases": (*_AGES, "cases"),
    "population": (*_AGES, "population"),
    "trivariate": (*_AGES, "birth_cohort", *STATE_ROLES, *ANTIGENS, "n_sample"),
    "incidence": ("day", "cases"),
    # These are laid out by date, and analysis.inputs.programme finds their columns.
    "routine": ("year", "mcv1", "mcv2", "antigen", "coverage"),
    "campaigns": _ROUND,
    "plan": ("plan", *_ROUND),
}
RESULT_KINDS = ("serology", "vaccination", "trivariate")  # the tables of people's results
DESIGN_ROLES = ("weight", "cluster", "stratum")
COUNTS = (*(role for role in _PATTERNS if role[:2] == "n_"), "cases", "population", *STATE_ROLES)
# What a table is laid out by. Every header has one of these.
ANCHORS = (*(role for form in AGE_FORMS for role in form), "birth_cohort", "day")


def header_key(header: str) -> str:
    """A header without case, accents, spaces or punctuation. "+-+" becomes "pnp"."""
    text = re.sub("[‐‑‒–−]", "-", fold(header)).replace("—", "--")
    signs = re.sub(r"[\s/,'\"()]", "", text)
    if re.fullmatch(r"[+-]{3}", signs):
        return signs.translate(_AS_LETTERS)
    text = re.sub(r"(?<=igg) ?-$", "neg", re.sub(r"(?<=igg) ?\+$", "pos", text))
    # "% positive" is no count, and "N°" no sample size.
    return re.sub(r"[\W_]", "", text.replace("%", "pct").replace("n°", "numero")) or signs


@lru_cache(maxsize=4096)
def roles_of(header: str) -> frozenset[str]:
    """Every role that the header could announce."""
    key = header_key(header[:100])
    return frozenset(role for role, pattern in _COMPILED.items() if pattern.fullmatch(key))


def header_unit(header: str) -> float:
    """Units a year, where the header of an age column names a unit; else NaN."""
    words = re.findall("[a-z]{2,}", fold(header))
    ending = re.findall("(months?|mths?|mos?|mois|weeks?|days?|jours?|years?)$", header_key(header))
    units = (unit_of(word) for word in words + ending)
    return next((unit for unit in units if not math.isnan(unit)), math.nan)


def diseases_in(text: str) -> set[str]:
    return {name for name, words in _DISEASES.items() if re.search(words, fold(text))}


def is_igm(text: str) -> bool:
    text = re.sub(r"(?<![a-z])ig[ ._-](?=[gm](?![a-z]))", "ig", fold(text))
    return bool(re.search("igm(?!a|ent)", text)) and "igg" not in text


def kind_of(headers: list[str]) -> str | None:
    """The kind of table that has these headers. Ages with nothing else are a list of cases."""
    by_column = [roles_of(header) for header in headers]
    found = frozenset().union(*by_column)
    # A bare "n" or "total" counts anything.
    plain = frozenset().union(*(roles for roles in by_column if "cases" not in roles))
    if found.intersection(STATE_ROLES) or found.issuperset(ANTIGENS):
        return "trivariate"
    if not found.intersection(ANCHORS[:-2]):
        return "incidence" if "day" in found else None
    if "classification" in found or any(roles == {"cases"} for roles in by_column):
        return "cases"
    if plain & {"n_seropositive", "status"} or ("n_sample" in plain and "n_seropositive" in found):
        return "serology"
    if found & {"n_vaccinated", "vaccinated"}:
        return "vaccination"
    if "population" in plain:
        return "population"
    return "serology" if "n_sample" in plain or found & {"n_seronegative", "titre"} else "cases"
