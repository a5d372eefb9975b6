"""Headers, margins, groups, and what is never pooled in silence."""

import pytest

from tests.inputs.reading import every_row, rows, table

CLEAN = [(1, 2, 3, 10), (2, 3, 8, 12)]


@pytest.mark.parametrize(
    "text",
    [
        "age,n_seropositive,n_sample / 1,3,10 / 2,8,12",
        "age,pos,neg / 1,3,7 / 2,8,4",
        "age,pos,neg,total / 1,3,7,10 / 2,8,4,12",
        " AGE (Years) ,No. Positive,Number  tested,% positive / 1,3,10,30 / 2,8,12,66.7",
        "Âge (ans);Nombre de positifs;Testés / 1;3;10 / 2;8;12",
        "age,IgG+,IgG- / 1,3,7 / 2,8,4",
        "tot,comment,pos,age / 12,,8,2 / 6,late,1,1 / 4,,2,1",
        "age,pos,tot / 1,3,10 / 2,8,12 / 3,0,0 / 4,,",
        "Age, sex and result / Survey of 2020 /  / age,pos,tot /  / 1,3,10 / ,, / 2,8,12",
        "age,pos,tot / 1,3,10 / 2,8,12 / Total,11,22 /  / Source: lab, 2020 / * provisional",
        "age,pos,tot / All ages,11,22 / 1,3,10 / 2,8,12",
        "age,pos,tot / 1,3,10 / 2,8,12 / ,11,22",
        "sex,age,pos,tot / F,1,1,4 / M,1,2,6 / Total,1,3,10 / F,2,8,12 / Total,2,8,12",
        "age,Result, / ,Positive,Negative / 1,3,7 / 2,8,4",
        "age,Positive,,Tested / ,n,%, / 1,3,30,10 / 2,8,67,12",
        "age,pos,tot / ,%,n / 1,30,10 / 2,67,12",
        "age,pos,tot / years,n,n / 1,3,10 / 2,8,12",
        "age,pos,tot / #age,#affected+pos,#reached / 1,3,10 / 2,8,12",
        "age,status,n / 1,pos,3 / 1,neg,7 / 2,pos,8 / 2,neg,4",
    ],
)
def test_layouts_of_one_table(read, text):
    assert rows(read(text)) == CLEAN


def test_serofoi_tables(read):
    new = "survey_year,n_sample,n_seropositive,age_min,age_max / 2012,9,2,1,1 / 2012,7,5,2,6"
    old = table(
        "survey,total,counts,age_min,age_max,tsur,country,test,antibody",
        ["COL-1,9,2,1,1,2012,COL,ELISA,IgG", "COL-1,7,5,2,6,2012,COL,ELISA,IgG"],
    )
    for text in (new, old):
        assert rows(read(text, "years")) == [(1, 2, 2, 9, 2012), (2, 7, 5, 7, 2012)]


def test_serosv_line_list(read):
    dataset = read("age,seropositive,year,gender / 1.5,1,2002,f / 1.5,0,2002,m / 7.25,1,2002,m")
    assert rows(dataset) == [(1.5, 1.5, 1, 2), (7.25, 7.25, 1, 1)]


def test_columns_by_name_or_position(read, refused):
    refused("x,y,z / 1,3,10 / 2,8,12", '"x", "y", "z"', "--column age=NAME")
    refused("1,3,10 / 2,8,12", "row 1", "no header", "--column age=1")
    for text, names in (("x,y,z / ", "xyz"), ("x,y,z / ", "123"), ("", "123")):
        column = dict(zip(("age", "pos", "tot"), names, strict=True))
        assert rows(read(text + "1,3,10 / 2,8,12", column=column)) == CLEAN


@pytest.mark.parametrize(
    ("text", "options", "parts"),
    [
        ("age,pos / 1,3", {}, ["n_sample is missing", "--column n_sample=NAME"]),
        ("age,tot / 1,3", {}, ["a column of results", "--column status=NAME"]),
        ("age,pos,tot,pos / 1,3,10,4", {}, ["(column 2)", "(column 4)", "Choose one"]),
        ("2,8,12 / age,pos,tot / 1,3,10", {}, ["row 1 looks like data", "Move the header"]),
        ("age,pos,tot / 1,3,10", {"by": "area"}, ['"area" of --by is missing']),
        ("age,pos,tot / 1,3,10", {"where": {"sex": "F"}}, ['"sex" of --where is missing']),
        ("age,pos,tot / 1,3,10", {"pool": ["year"]}, ['"year" of --pool is missing']),
        ("age,pos,tot / 1,3,10", {"column": {"agee": "age"}}, ['the role "agee"', "age_min"]),
        ("age,pos,tot / 1,3,10", {"column": {"pos": "tot", "tot": "tot"}}, ["Keep one"]),
        ("age,pos,tot / 1,3,10", {"ages": "round"}, ["auto, completed, exact"]),
        ("sex,age,pos,tot / M,1,3,10", {"where": {"sex": "F"}}, ['no row has "F"', 'one of "M"']),
        ("a,age,pos,tot / A,1,3,10 / ,2,8,12", {"by": "a"}, ['row 3, column "a"', "every row"]),
        ("age,status,IgG / 1,yes,neg / 1,no,pos", {}, ["could each be status"]),
        ("age,parvo_res,vzv_res / 1,1,0 / 1,0,0", {}, ["could each be status"]),
    ],
)
def test_refusals(refused, text, options, parts):
    refused(text, *parts, **options)


def test_a_titre_is_not_a_rival_to_the_result(read):
    assert rows(read("age,IgG,IgG result / 1,310.5,pos / 1,12,neg")) == [(1, 2, 1, 2)]


def test_all_problems_come_in_one_message_in_row_order(refused):
    message = refused("Title /  / age,pos,tot / 1,11,10 / x,1,2 /  / 3,-1,2.5")
    assert [line.split(": ")[0] for line in message.splitlines()] == [
        't.csv, row 4, column "pos"',
        't.csv, row 5, column "age"',
        't.csv, row 7, column "pos"',
        't.csv, row 7, column "tot"',
    ]


def test_many_problems_are_counted(refused):
    message = refused(table("age,pos,tot", ["1,-1,10"] * 500), "484 more")
    assert len(message.splitlines()) == 9


@pytest.mark.parametrize(
    ("header", "values"),
    [("year", (2001, 2002)), ("Province", "AB"), ("Zone de santé", "AB"), ("test", ("a", "b"))],
)
def test_years_and_groups_are_pooled_only_on_request(read, refused, header, values):
    text = f"{header},age,pos,tot / {values[0]},1,3,10 / {values[1]},1,8,12"
    refused(text, f'column "{header}" has several values', "--by", "--where", "--pool")
    assert rows(read(text, pool=[header])) == [(1, 2, 11, 22)]
    assert rows(read(text, by=header), str(values[1])) == [(1, 2, 8, 12)]
    kept = read(text, where={header: values[0]})
    assert (rows(kept), kept.left_out) == (CLEAN[:1], {"rows not selected by --where": 1})


@pytest.mark.parametrize("header", ["Final classification", "conclusion", "IgM"])
def test_discarded_cases_are_not_pooled(read, refused, header):
    text = f"age,{header} / 1,Confirmé / 1,confirme / 2,Écarté"
    refused(text, "several values", "--where", kind="cases")
    assert rows(read(text, "cases", where={header: "confirme"})) == [(1, 2, 2)]


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("round", ("2018", "2019")),
        ("district_of_residence", "AB"),
        ("parameter", ("Measles", "Rubella")),
        ("sample_date", ("2015-03-01", "2019-03-01")),
    ],
)
def test_pooling_over_an_unknown_header_is_warned_of(warned, header, values):
    text = f"{header},age,status / {values[0]},1,pos / {values[1]},1,neg"
    warned(text, f'"{header}"', "pooled")


def test_ordinary_extra_columns_raise_no_doubt(read):
    header = "id,sex,year_of_vaccination,titre,age,status"
    dataset = read(table(header, ["a,M,2001,12.5,1,pos", "b,M,2002,1.5,1,neg"]))
    assert dataset.warnings == ()
    assert 'Columns not read: "id", "sex", "year_of_vaccination", "titre".' in dataset.notes


def test_sexes_are_added_up_without_a_warning(read):
    dataset = read("age,sex,pos,tot / 1,M,1,4 / 1,F,2,6")
    assert (rows(dataset), dataset.warnings) == (CLEAN[:1], ())


def test_spellings_of_a_group(read):
    names = ["KASAI ORIENTAL", "Kasaï-Oriental", "kasai–oriental ", "Kasai\u0308 Oriental", "Kasaï"]
    dataset = read(table("area,age,pos,tot", [f"{name},1,1,2" for name in names]), by="area")
    assert every_row(dataset) == {"Kasaï": [(1, 2, 1, 2)], "Kasaï-Oriental": [(1, 2, 4, 8)]}


def test_names_that_nearly_agree_stay_apart_with_a_warning(warned):
    text = "area,age,pos,tot / Nord-Kivu,1,1,2 / Kivu (Nord),1,1,2"
    assert len(warned(text, "kept apart", by="area").groups) == 2


@pytest.mark.parametrize(
    "names", [{"<script>", "=1+1", "$x$", "../a"}, {"NA", "ZA"}, {"Nan", "Tak"}, {"1-12", "11-2"}]
)
def test_group_names_stay_text(read, names):
    text = table("area,age,pos,tot", [f"{name},1,1,2" for name in names])
    assert set(read(text, by="area").groups) == names


def test_rows_that_sum_the_others_are_totals_under_any_name(read, warned):
    lines = [f"{area},{age},{age + 3},40" for area in "AB" for age in (1, 2, 3)]
    summed = table("area,age,pos,tot", lines + [f"RDC,{a},{2 * a + 6},80" for a in (1, 2, 3)])
    assert set(warned(summed, '"RDC"', "sum of the others", by="area").groups) == {"A", "B"}
    assert rows(read(summed, pool=["area"]))[0] == (1, 2, 8, 80)
    larger = table("area,age,pos,tot", lines + [f"C,{age},9,80" for age in (1, 2, 3)])
    assert set(read(larger, by="area").groups) == {"A", "B", "C"}


@pytest.mark.parametrize(
    ("text", "options", "parts"),
    [
        ("age,status,sampling_weight / 1,1,0.7 / 1,0,2", {}, ['"sampling_weight"', "not used"]),
        ("age,dose,pos,tot / 1,MCV1,8,10 / 1,MCV2,4,10", {}, ['"dose"', "pooled"]),
        ("age,sex,pos,tot / 1,M,1,2 / 1,F,1,2 / 1,T,2,4", {}, ['"sex"', "pooled"]),
        ("name,age,pos,tot / A,,, / ,1,3,10 / B,,, / ,1,4,10", {}, ['"name"', "pooled"]),
        (table("age,pos,tot", ["1,3,10", "2,4,10", "3,5,10"] * 2), {}, ["pasted twice"]),
        ("age,pos,not tested,total / 1,4,3,10", {}, ['"not tested"', "counted as negative"]),
        ("age,status,Grappe / 1,1,7 / 1,0,2", {}, ['"Grappe"', "--cluster Grappe"]),
        ("age,pos,tot / 1,3,10 / age,pos,tot / 2,8,12", {}, ["header comes again in row 3"]),
        ("age,pos,tot,pos.1,tot.1 / 1,3,10,4,9", {"column": {"tot": "tot"}}, ['"pos.1"']),
        ("age,result,retest / 1,pos,neg / 1,neg,pos", {}, ['"retest" was not read']),
        ("id,age,status / a,1,pos / b,2,neg / a,1,pos", {}, ['"id" repeats', "row 4"]),
        ("a,age,pos,tot / A,1,3,10 / ,2,8,12", {"where": {"a": "A"}}, ["row 3", "as above"]),
    ],
)
def test_warnings(warned, text, options, parts):
    warned(text, *parts, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("age,IgM / 1,pos / 1,neg", {}),
        ("age,measles_Ig-M / 1,pos / 1,neg", {"column": {"status": "measles_Ig-M"}}),
        ("age,test,result / 1,IgM,pos / 1,IgM,neg", {}),
        ("age,what,result / 1,Measles IgG,pos / 1,Measles IgM,neg", {}),
        (",IgM,IgG / age,result,titre / 1,pos,120.5 / 1,neg,15", {}),
    ],
)
def test_igm_is_never_immunity(refused, text, options):
    refused(text, "IgM", "recent infection", **options)


def test_igg_is_taken_beside_igm(read, warned):
    dataset = read("age,IgM,IgG / 1,pos,neg / 1,pos,pos / 1,neg,neg")
    assert (rows(dataset), dataset.warnings) == ([(1, 2, 1, 3)], ())
    text = "age,test,result / 1,IgG,pos / 1,IgG,neg / 1,IgM,pos"
    assert rows(read(text, where={"test": "IgG"})) == [(1, 2, 1, 2)]
    warned("IgM serology /  / age,result / 1,pos / 1,neg", "mentions IgM")


def test_a_table_can_label_itself_synthetic(read):
    assert read("age,pos,tot,data_origin / 1,3,10,synthetic").synthetic
    assert not read("age,pos,tot,data_origin / 1,3,10,survey").synthetic
