"""The roles that a column can play, and the headers that announce them.

Headers may be in English, French, Spanish or Portuguese.
"""

import re
from functools import lru_cache

from analysis.antigens import ANTIGENS, STATES
from analysis.inputs.names import fold
from analysis.inputs.parsing.units import AGE_WORD, UNIT_WORDS

_AS_LETTERS = str.maketrans("+-", "pn")
STATE_ROLES = tuple(state.translate(_AS_LETTERS) for state in STATES)

# Patterns match a whole header, once header_key has taken out its spaces and punctuation.
_IN, _COMPLETED = "(in|en|em)?(completed)?", "(revolue?s|cumplidos|completos)?"
_MONTHS = f"{_IN}({UNIT_WORDS['months']}){_COMPLETED}"
_OTHER_UNITS = f"{_IN}({'|'.join(UNIT_WORDS[x] for x in ('years', 'weeks', 'days'))}){_COMPLETED}"
_UNIT = f"({_MONTHS}|{_OTHER_UNITS})?"
_AGES_WORD = f"({AGE_WORD})"
_AGE = f"(patient|child|exact)?{_AGES_WORD}(at(sampling|test|onset|survey))?"
_N = "(n|no|num|nb|nbr|nbre|number|nombre|total|nro|numero|cantidad|quantidade)?(of|de|d)?"
_COUNT = (
    "n|count|freq|frequency|frequence|effectifs?|nombre|nb|tot|total|frecuencia|frequencia"
    "|cantidad|quantidade"
)
_RESULT = "((result|resultat|resultado|res|status|statut|interpretation|interpretac(ion|ao))s?)"
_DISEASES = {
    "measles": "measles|rougeole|sarampion|sarampo",
    "mumps": "mumps|oreillons|paperas|parotiditis|caxumba|papeira",
    "rubella": "rubella|rubeole|rubeola",
}
_DISEASE = f"({'|'.join(_DISEASES.values())}|varicell?[ae]|vzv|(parvo(virus)?)?b19|parvo|hav)"
_EVENT = (
    "(sample|sampling|(sample|specimen)?collection|specimen|test|survey|interview|visit"
    "|(rash|symptom)?onset|prelevement|enquete|l?eruption|debut|(toma(de)?)?(la)?muestra|muestreo"
    "|encuesta|coleta|colheita|amostra|inquerito|inicio(de|dos?)?(sintomas|exantema)?)"
)
_DATE, _OF = "(date|fecha|data)", "(of|de|du|del|d|dela|d[ao])?"
_BIRTH = "(birth|naissance|nacimiento|nascimento|nasc)"
_POSITIVE = "(s[eo]ro|igg)?(pos|positives?|positifs?|positiv[oa]s?|reagentes|reactivos)"
_VACCINATED = "(vaccinated|vaccinee?s|vac[ui]nad[oa]s)"
_SHARE = "(pct|perc|percent(age)?|po(u)?rcenta[gj]em?|prop|proportion|proporc(ion|ao)|share)"
_ID = "(id|code|no|num|number|numero|name|nom)?"


def _share(counted: str, named: str) -> str:
    """The headers of a percentage or proportion: "% positive", "positive (%)", "prevalence"."""
    forms = f"{_SHARE}(of|de)?({counted}|{named})|{counted}(in|en)?{_SHARE}|({named}){_SHARE}?"
    return f"({forms})(95pct(ci|ic)|(ci|ic)95pct)?"


_PATTERNS = {
    "age_min": f"({_AGES_WORD}(min|minim(um|a)|from|start|low|lower|debut|inf|desde)"
    f"|(min|minimum|lower)age){_UNIT}",
    "age_max": f"({_AGES_WORD}(max|maxim(um|a)|to|end|high|upper|hi|fin|sup|hasta)"
    f"|(max|maximum|upper)age){_UNIT}",
    "age_months": f"{_AGE}{_MONTHS}",
    "age": f"{_AGE}({_OTHER_UNITS})?",
    "age_group": "(age(group|grp|gp|band|class|cat|category|range|bracket)s?"
    "|(tranche|groupe|classe|categorie)s?d?ages?"
    f"|(grupo|rango|faixa)s?((de)?{_AGES_WORD}|eta(ri|re)[oa]s?)){_UNIT}",
    "age_unit": "(unitof)?ageunits?|unitofage|agetype|united?e?l?age"
    f"|(unidade?|tipo)(de)?{_AGES_WORD}",
    "birth_date": f"dob|ddn|birthdate|({_DATE}|dt){_OF}{_BIRTH}|nee?le",
    "sample_date": f"{_EVENT}date|{_DATE}{_OF}{_EVENT}|date(sampled|collected|tested)?|fecha|data",
    "survey_year": f"({_EVENT}|report|calendar)?(year|yr)|(year|annee|ano|anio){_OF}{_EVENT}"
    "|annee|ano|anio|tsur",
    "birth_cohort": "(birth)?cohort|birth(year|yr)|yob|cohorte(denaissance)?"
    f"|(year|annee|ano|anio|coh?orte){_OF}{_BIRTH}|yearborn",
    "n_seropositive": f"{_N}{_POSITIVE}n?|counts",
    "n_seronegative": f"{_N}(s[eo]ro|igg)?(neg|negatives?|negatifs?|negativ[oa]s?)n?",
    "n_equivocal": f"{_N}(equivocal|equivoques?|equiv|indeterminate|indetermines?|borderline"
    "|douteux|(indeterminad|equivoc|dudos|duvidos|inconclusiv)[oa]s)n?",
    "n_vaccinated": f"{_N}(children|enfants|ninos|criancas)?({_VACCINATED}|vacc|immuni[sz]ed)n?",
    "n_unvaccinated": f"{_N}(un|not|non?|nao)({_VACCINATED}|vaccinee?)n?",
    "n_sample": f"{_N}(tested|sampled|samples|surveyed|examined|sera|testee?s|examinee?s"
    "|enquetee?s|echantillons|(examin|test|anali[sz]|evalu|avali|encuest|entrevist|estudi)ad[oa]s"
    "|muestras|amostras)n?|nsample|samplesize|ntotal|totaln|denominat(or|eur)|denominador"
    f"|effectiftotal|nombretotal|taman(o|ho)(de|dela|da)?(muestra|amostra)|{_COUNT}",
    "percent_seropositive": _share(_POSITIVE, "(s[eo]ro)?(prevalenc(e|ia)|positivi(ty|te|dade?))"),
    "percent_vaccinated": _share(_VACCINATED, "(vaccin(e|ation))?coverage|couverture|cobertura"),
    "status": f"(sero|serology|serological|test|lab|elisa|immune|final)?{_RESULT}"
    "(serologique|(du)?test|elisa|s[eo]rologico)?|serology|serologie|s[eo]rologia|immune"
    f"|{_RESULT}?(de)?{_DISEASE}?igg(anti)?{_DISEASE}?(sero)?{_RESULT}?"
    f"|{_DISEASE}(sero)?{_RESULT}|{_RESULT}{_DISEASE}|estado(s[eo]rologico|in?munitario)",
    "vaccinated": f"{_DISEASE}?(vaccinated|vaccinee?|vaccination|mcv1?|vac[ui]nad[oa])(status)?"
    f"{_DISEASE}?(yn|yesno|ouinon)?|(statut|etat)vaccinal|(estado|situacao)vac[ui]nal",
    "cases": f"{_N}(reported|new|daily|weekly|{_DISEASE})?(cases|cas|casos)"
    f"(reported|notifies|declares|n|notificados|nuevos|novos)?|casecounts?|nouveauxcas|counts"
    f"|{_COUNT}",
    "population": f"{_N}(population|pop|people|persons|inhabitants|habitants|poblacion|populacao"
    f"|habitantes)(size|totale?|n)?|{_COUNT}",
    "day": "days?|jours?|dias?|(time|t|temps|tiempo|tempo)(in|en|em)?(days|jours|dias)|daynumber",
    "week": "(epi|epidemiological|iso|abs|calendar|year)?(weeks?|wk|semaines?|semanas?)"
    "(epi|epidemiologi(que|ca)|no|number|end(ing)?|start(ing)?)?|se|ew",
    "month": "(epi)?(months?|mois|mes)(no|number)?",
    "report_date": "(report|notification)date|datereported"
    f"|{_DATE}{_OF}(report|notifica(tion|cion|cao))",
    **{
        antigen: f"{_RESULT}?(igg)?(anti)?({words})(igg)?{_RESULT}?"
        for antigen, words in _DISEASES.items()
    },
    **{role: f"n?{role}" for role in STATE_ROLES},
    # The rest are never fitted, but change what the rows mean.
    "group": "(group|groupe|province|district|region|country|pays|state|county|department"
    "|departement|territory|territoire|(health)?(zone|area|district)|(zone|aire)(de)?sante"
    "|districtsanitaire|adm(in)?[0-3]|location|survey|enquete|study|disease|maladie|pathogen"
    "|antigen|antigene|virus|lga|woreda|governorate|prefecture|wilaya|dps|zs|grupo|provincia|distrito"
    "|regiao|pais|departamento|municipio|uf|encuesta|inquerito|enfermedad|doenca)(name)?",
    "place": "(site|city|town|ville|village|commune|setting|milieu|residence|stratum|strate|sitio"
    "|ciudad|cidade|localidade?)(name)?",
    "visit": ".*(visit[ae]?|event|timepoint|followup)(name|no|number)?|round|wave|phase|ronda",
    "sex": "sex[eo]?|gender|genre|genero",
    "classification": "(final|case|epi)*(classification|class|classement)(finale?)?(du|des)?(cas)?"
    "|case(status|type|definition)|statut(du)?cas|diagnosis|diagnostic|(lab)?confirmed|confirme"
    "|clas+ifica(cion|cao)(final)?((del|do)caso)?|classifin(al)?|diagnostico|confirmado",
    "assay": "(test|assay|antibody|anticorps|isotype|marker|marqueur|analyte|analyse|examen)"
    "(type|name)?|type(of|de|d)?(test|antibody|anticorps)|(tipo(de)?)?(prueba|teste|exame)",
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
    "identifier": "(.*id|id(?!ade).*|.*(code|codigo|numero)|(code|codigo|numero).*|no|index|row"
    "|unnamed0|case|(case|patient|sample|record)(no|number)|participant|subject|patient)?",
    "data_origin": "dataorigin|origine(des)?donnees",
}
_COMPILED = {role: re.compile(pattern) for role, pattern in _PATTERNS.items()}

AGE_FORMS = (("age_min", "age_max"), ("age", "age_months"), ("age_group",), ("birth_date",))
_AGES = (*(role for form in AGE_FORMS for role in form), "age_unit", "sample_date", "survey_year")
_ROUND = ("date", "year", "age_group", *AGE_FORMS[0], "coverage", "survey_coverage", "antigen")
KINDS = {
    "serology": (
        *_AGES,
        "birth_cohort",
        "n_seropositive",
        "n_seronegative",
        "n_equivocal",
        "n_sample",
        "percent_seropositive",
        "status",
    ),
    "vaccination": (
        *_AGES,
        "birth_cohort",
        "n_vaccinated",
        "n_unvaccinated",
        "n_sample",
        "percent_vaccinated",
        "vaccinated",
    ),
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
SHARES = {"n_seropositive": "percent_seropositive", "n_vaccinated": "percent_vaccinated"}
RESULTS = ("status", "vaccinated", *ANTIGENS)  # one person's answer
TIMES = ("day", "sample_date", "report_date", "week")  # of an epidemic curve, the best first
# The roles that give each row its age or time. A header row must have one of them.
ANCHORS = (*(role for form in AGE_FORMS for role in form), "birth_cohort", "day")


@lru_cache(maxsize=4096)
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


def is_remark(header: str) -> bool:
    """Whether the header announces free text."""
    return bool(re.search("com+ent|^not[ea]s?$|remar|observ|^obs$", header_key(header)))


def diseases_in(text: str) -> set[str]:
    return {name for name, words in _DISEASES.items() if re.search(words, fold(text))}


def is_igm(text: str) -> bool:
    text = re.sub(r"(?<![a-z])ig[ ._-](?=[gm](?![a-z]))", "ig", fold(text))
    return bool(re.search("igm(?!a|ent)", text)) and "igg" not in text


def kind_of(headers: list[str]) -> str | None:
    """The kind of table that has these headers. Ages with nothing else are a list of cases."""
    by_column = [roles_of(header) for header in headers]
    found = frozenset().union(*by_column)
    # A bare "n" or "total" may count anything, so it does not show the kind.
    plain = frozenset().union(*(roles for roles in by_column if "cases" not in roles))
    if found.intersection(STATE_ROLES) or found.issuperset(ANTIGENS):
        return "trivariate"
    is_serology = plain & {"n_seropositive", "percent_seropositive", "status"}
    is_vaccination = found & {"n_vaccinated", "vaccinated"} or found >= {
        "percent_vaccinated",
        "n_sample",
    }
    by_birth_year = "birth_cohort" in found and (is_serology or is_vaccination)
    if not (found.intersection(ANCHORS[:-2]) or by_birth_year):
        timed = "day" in found or (found.intersection(TIMES) and not is_serology)
        return "incidence" if timed else None
    if "classification" in found or any(roles - {"identifier"} == {"cases"} for roles in by_column):
        return "cases"
    if is_serology or ("n_sample" in plain and "n_seropositive" in found):
        return "serology"
    if is_vaccination:
        return "vaccination"
    if "population" in plain:
        return "population"
    return "serology" if "n_sample" in plain or found & {"n_seronegative", "titre"} else "cases"
