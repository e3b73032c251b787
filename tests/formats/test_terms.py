"""Chores, entitlements, money and quotas: how they are stated, refused, certified and compared."""

from fractions import Fraction as F
from itertools import permutations, product

import pytest

import certify
from certify.adapters import fairpyx_algorithm
from certify.certificate.options import implied, implied_check
from certify.checker import check_certificate
from certify.checker.quotas import size_of
from tests.formats.support import read, refusal

PLAIN = "agent,x,y,z\nAda,5,3,1\nBo,4,6,2"
ESTATE = "Item,Ada,Bo\nHouse,300,280\nCash,90,90\nCar,9,8"
VALUES = {"Ada": {"x": 5, "y": 3, "z": 1}, "Bo": {"x": 4, "y": 6, "z": 2}}
X, Y, Z = range(3)


@pytest.mark.parametrize(
    ("given", "weights"),
    [
        ("Ada=2", (2, 1)),
        (["ada=75%", "Bo=1/4"], (3, 1)),
        (["Ada=0,5", "Bo=1,5"], (1, 3)),
        ({"Ada": 0.6, "Bo": F(2, 5)}, (3, 2)),
    ],
)
def test_entitlements_are_in_lowest_terms(given, weights):
    assert read(PLAIN, entitlement=given).rules.entitlements == weights


@pytest.mark.parametrize(
    "options",
    [
        {"entitlement": {"Ada": 7, "Bo": 7}},
        {"quota": "x,y=2"},
        {"quota": "x,y=2 total"},
        {"rules": {"quotas": [{"each": "good", "most": 1}]}},
        {"chores": False, "payments": False},
    ],
)
def test_what_cannot_bind_is_dropped(options):
    assert read(PLAIN, **options).rules is None


def test_an_option_replaces_an_entitlement_of_the_file():
    result = read(VALUES | {"agent_entitlements": {"Ada": 2, "Bo": 3}}, entitlement="Bo=4")
    assert result.rules.entitlements == (1, 2) and result.told("--entitlement replaces")


@pytest.mark.parametrize(
    ("source", "options", "rows"),
    [
        ("agent,x,y,z\nAda,5,,1\nBo,conflict,6,0", {}, [[5, 5, 1], [6, 6, 0]]),
        ("Item,Ada,Bo\nx,5,4\ny,,6\nz,1,2", {"forbid": {"Bo": ["z"]}}, [[5, 5, 1], [4, 6, 6]]),
        ("agent,good,value\nAda,x,5\nAda,y,1\nBo,y,2", {}, [[5, 1], [2, 2]]),
        ({"Ada": {"x": 5, "y": 1}, "Bo": {"y": 2}}, {}, [[5, 1], [2, 2]]),
        ("agent,x,y\nAda,4,\nBo,2,6", {"divisible": "y:2"}, [[4, 2, 2], [2, 3, 3]]),
        ("Name,Choice 1,Choice 2\nAda,x,y\nBo,z,x", {}, [[1, 2, 2], [2, 2, 1]]),
        ("agent,x,y,z\nAda,-5,-3,0\nBo,-4,-6,-2", {}, [[5, 3, 0], [4, 6, 2]]),
    ],
)
def test_the_costs_of_chores(source, options, rows):
    result = read(source, chores=True, **options)
    assert (result.rows, set(result.rules.copies)) == (rows, {(1, 1)})
    assert result.told("dearest chore") or result.told("minus sign")


def test_copies_of_chores_are_exact():
    assert read(PLAIN + "\nSeats,2,,0", chores=True).rules.copies == ((2, 2), (1, 1), (0, 0))
    assert read({"values": VALUES, "chores": True}).rules.chores


def test_cash_is_not_cut_and_is_no_part_of_a_load():
    result = read(ESTATE, payments=True, divisible="Cash", load="1-1", budget="Bo=-1/2", received={"Ada": 7})
    rules, (load,) = result.rules, result.rules.quotas
    assert (result.goods, result.pieces, rules.loads) == (["House", "Cash", "Car"], {}, ((0, 3), (0, 3)))
    assert (rules.money.cash, rules.money.budgets, rules.money.received) == ({1}, (None, F(-1, 2)), (7, 0))
    assert (load.each, load.sizes, load.least, load.most) == ("agent", {0: 1, 2: 1}, 1, 1)


def test_read_shows_the_terms(cli, tmp_path):
    (path := tmp_path / "t.csv").write_text(ESTATE + "\nShare,3/4,1/4\nAdvance,,50\nBudget,20,")
    shown = cli("read", path, "--payments", "--divisible", "Cash").out
    for words in ("75% and 25%", "money: 'Cash'", "Budgets: Ada 20.", "received: Bo 50."):
        assert words in shown


def test_a_price_list_does_not_say_whose_an_advance_is():
    assert "--received NAME=" in refusal("Item,Value\nCar,9\nAdvance,5", between="A,B", payments=True)


def test_nobody_takes_a_debt_for_nothing():
    assert read(ESTATE + "\nMortgage,-100,", payments=True).rows == [[300, 90, 9, -100], [280, 90, 8, -100]]
    assert "has no amount" in refusal("Item,A,B,C\nHouse,9,9,8\nLoan,-3,-4,", payments=True)


def allowed(rules):
    """Every way to give each of three goods to some of two agents that meets the quotas."""
    return {bundles for bundles in EVERY if all(meets(quota, bundles) for quota in rules.quotas)}


def meets(quota, bundles):
    sums = (sum(size_of(bundles[agent], sizes) for agent in agents) for agents, sizes in quota.tallies())
    return all(quota.least <= total <= quota.most for total in sums)


def credits(bundle):
    return 10 * (X in bundle) + 7.5 * (Y in bundle) + 2.5 * (Z in bundle)


BUNDLES = [frozenset(good for good in range(3) if bits >> good & 1) for bits in range(8)]
EVERY = list(product(BUNDLES, repeat=2))
SIZES = {"x": 10, "y": 7.5, "z": 2.5}
MEANINGS = {
    "one per department": (
        lambda *bundles: all(len(own & {X, Y}) <= 1 for own in bundles),
        (PLAIN + "\nDept,Maths,maths,Art", {"quota": "dept=1"}),
        (PLAIN + "\nLevel,1,1,2", {"quota": "Level:1=1"}),
        (PLAIN, {"quota": "x,y=1"}),
        ("agent,x,y,z,Max per dept\nAda,5,3,1,1\nBo,4,6,2,1\nDept,M,M,A,", {}),
        (VALUES | {"item_categories": {"x": 1, "y": 1, "z": 2}, "category_capacities": {1: 1, 2: 1}}, {}),
        (VALUES | {"quotas": [{"each": "agent", "goods": ["x", "y"], "most": 1}]}, {}),
    ),
    "credits": (
        lambda *bundles: all(5 <= credits(own) <= 12.5 for own in bundles),
        (PLAIN + "\nLP,10,7.5,2.5", {"quota": {"LP": (5, 12.5)}}),
        (
            "Course,Credits,Ada,Bo\nx,10,5,4\ny,7.5,3,6\nz,2.5,1,2\nMin credits,,5,5\nMax credits,,12.5,12.5",
            {},
        ),
        (PLAIN, {"rules": {"quotas": [{"each": "agent", "sizes": SIZES, "least": 5, "most": "25/2"}]}}),
    ),
    "credits of one agent": (
        lambda _, bo: credits(bo) <= 10,
        (VALUES | {"item_weights": SIZES, "agent_target_weights": {"Ada": 99, "Bo": 10}}, {}),
    ),
    "a senior on each": (
        lambda ada, _: len(ada) == 3,
        ("agent,Titular,x,y,z\nAda,oui,5,3,1\nBo,non,4,6,2", {"quota": "Titular=1+"}),
        ("agent,Rank,x,y,z\nAda,full,5,3,1\nBo,PhD,4,6,2", {"quota": "Rank:full=1+"}),
        (PLAIN, {"rules": {"quotas": [{"each": "good", "agents": ["Ada"], "least": 1}]}}),
    ),
    "a supervisor": (
        lambda *bundles: sum(len(own & {X, Y}) for own in bundles) <= 2,
        (PLAIN + "\nLab,K,K,L", {"quota": "Lab=2 total"}),
        (PLAIN + "\nLab,K,K,L\nLab limit,2,2,5", {}),
        (PLAIN + "\nLab limit,2.0,,5E+00\nLab,K,k.,L", {}),
        (PLAIN + "\nu,K,K,L\nv,2,2,5", {"role": "v=quota"}),
        (PLAIN, {"rules": "Project,Lab,Lab limit,Notes\nx,K,2,new\ny,K,2,\nz,L,5,"}),
        (PLAIN, {"rules": "Lab,Capacity,Projects\nK,2,x y\nL,5,z", "role": "Capacity=quota"}),
    ),
}


@pytest.mark.parametrize(
    ("meant", "source", "options"),
    [
        pytest.param(meant, *way, id=f"{name} {at}")
        for name, (meant, *ways) in MEANINGS.items()
        for at, way in enumerate(ways)
    ],
)
def test_a_quota_allows_just_what_is_meant(tmp_path, meant, source, options):
    if isinstance(options.get("rules"), str):
        (path := tmp_path / "rules.csv").write_text(options["rules"])
        options = options | {"rules": path}
    result = read(source, copies=2, **options)
    assert result.table == (["Ada", "Bo"], ["x", "y", "z"], [[5, 3, 1], [4, 6, 2]])
    assert allowed(result.rules) == {bundles for bundles in EVERY if meant(*bundles)}


def test_a_quota_that_is_probably_not_what_is_meant_is_doubted():
    assert read(PLAIN + "\nLab,K,,K\nLab limit,1,,1").doubted("is empty for 'y'")
    rooms = read(PLAIN + "\nRoom,A,B,C\nRoom capacity,2,1,2")
    assert rooms.rules.copies == ((0, 2), (0, 1), (0, 2)) and rooms.doubted("capacity=quota")
    assert read(PLAIN + "\nLab,K,K,L", quota="Lab=1", load=1).doubted("end it in 'total'")
    assert read("agent,Kıdemli,x,y\nAda,evet,5,3\nBo,hayır,4,6", quota="Kıdemli=1+").doubted(
        "Kıdemli:evet=1+"
    )
    assert read("Item,Lab,Capacity,Ada,Bo\nx,K,1,5,4\ny,K,1,3,6\nz,L,2,1,2").doubted("Capacity=quota")


def quota(**keys):
    return {"rules": {"quotas": [keys]}}


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (PLAIN, {"entitlement": "Ada=0"}, "--entitlement, 'Ada': '0' must be above 0"),
        ("agent,x,y,Weight\nAda,5,3,0\nBo,4,6,2", {}, "the column 'Weight', 'Ada': '0' must be above 0"),
        (PLAIN, {"entitlement": "Adda=2"}, "--entitlement: unknown agent 'Adda'"),
        (PLAIN, {"entitlement": "Ada=1/2"}, "no entitlement for 'Bo'; name everyone"),
        (PLAIN, {"entitlement": ["Ada=2", "Ada=3"]}, "two different numbers"),
        (PLAIN, {"entitlement": "Ada"}, "expected NAME=NUMBER"),
        (PLAIN, {"entitlement": "Ada=1e40"}, "too many digits"),
        (PLAIN, {"budget": "Ada=5"}, "--budget only counts in a settlement in money; --payments"),
        (PLAIN, {"received": "Ada=5"}, "--received only counts"),
        (PLAIN, {"payments": True, "received": "Ada=-5"}, "must be 0 or more"),
        (PLAIN, {"payments": True, "received": "Ada=5.000"}, "'5.000' is ambiguous"),
        (PLAIN, {"payments": True, "divisible": "x"}, "value it differently"),
        (ESTATE, {"payments": True, "chores": True, "divisible": "Cash"}, "each chore is done whole"),
        (
            PLAIN.replace("6", "-6"),
            {"chores": True},
            "row 3, column 3 (agent 'Bo', good 'y'): '-6' is negative",
        ),
        (PLAIN.replace("6", "-6"), {}, "goods and chores cannot be mixed"),
        (PLAIN, {"chores": True, "copies": "1-2"}, "give one number and no range"),
        (PLAIN, {"quota": "x,y=2-1"}, "--quota 'x,y': the least, 2, is above the most, 1"),
        (PLAIN, {"quota": "Dept=1"}, "unknown row or column 'Dept'"),
        (PLAIN, {"quota": "Dept"}, "expected LINE=LIMIT"),
        (PLAIN, {"quota": "x,y,w=1"}, "unknown good 'w'"),
        (PLAIN + "\nDept,M,M,A", {"quota": "Dept:Q=1"}, "unknown group 'Dept Q'"),
        (PLAIN + "\nu,K,K,L\nv,2,1,5", {"role": "v=quota"}, "'u K' have different limits"),
        (
            PLAIN,
            quota(name="n", least=2, most=1),
            "quotas, quota 1 ('n'): the least, 2, is above the most, 1",
        ),
        (PLAIN, quota(agents=["Cy"], most=1), "quota 1: unknown agent 'Cy'"),
        (PLAIN, quota(sizes={"w": 2}, most=1), "unknown good 'w'"),
        (PLAIN, quota(sizes={"x": -2}, most=1), "must be 0 or more"),
        (PLAIN, quota(mots=1), "unknown key 'mots'; the nearest known name is 'most'"),
        (PLAIN, quota(each="item", most=1), "'each' must be"),
        (PLAIN, quota(each="agent"), "neither a 'least' nor a 'most'"),
        (PLAIN, {"rules": {"quotas": {"most": 1}}}, "expected a list"),
    ],
    ids=lambda given: given if isinstance(given, str) and "\n" not in given else "",
)
def test_bad_terms_are_refused_with_the_place_and_the_cause(source, options, words):
    assert words in refusal(source, **options)


TERMS = [
    {},
    {"load": 2},
    {"chores": True},
    {"entitlement": "Ada=2"},
    {"entitlement": "Ada=3"},
    {"quota": "x,y=1"},
    {"quota": "x,z=1"},
    {"quota": "x,y=1 total"},
    {"payments": True},
    {"payments": True, "budget": "Ada=1"},
    {"payments": True, "received": "Bo=1"},
]


@pytest.fixture(scope="module")
def certificates():
    made = [
        certify.allocate(VALUES, alpha=2 if "chores" in own else "1/9", **own).certificate for own in TERMS
    ]
    return [
        {key: part for key, part in made[0].items() if key not in ("limit", "properties")} | {"version": 1},
        *made[1:],
    ]


def test_a_certificate_passes_only_against_its_own_terms(certificates):
    assert [certificate["version"] for certificate in certificates[:3]] == [1, 2, 3]
    for certificate, options in zip(certificates, TERMS, strict=True):
        assert certify.check(certificate, against=VALUES, **options)
    for made, given in permutations(range(len(TERMS)), 2):
        error = certify.check(certificates[made], against=VALUES, **TERMS[given]).error
        assert "same as the given file" in error or "has no rules" in error


def test_terms_in_the_file_are_not_left_uncovered_by_an_old_certificate(certificates):
    for terms in ({"agent_entitlements": [2, 1]}, {"quotas": [{"most": 2}]}, {"chores": True}):
        assert not certify.check(certificates[0], against={"values": VALUES, **terms})
    assert certify.check(certificates[0], against=VALUES | {"agent_entitlements": [2, 1]}, no_rules=True)


def test_quotas_match_however_they_are_named_or_grouped(certificates):
    apart = [
        {"name": name, "each": "agent", "agents": [name], "goods": ["y", "x"], "most": 1} for name in VALUES
    ]
    assert certify.check(certificates[5], against=VALUES, rules={"quotas": apart})
    assert not certify.check(certificates[5], against=VALUES, rules={"quotas": apart[:1]})


def test_the_options_that_a_certificate_needs_are_named(certificates):
    for certificate, options in zip(certificates[2:], TERMS[2:], strict=True):
        if "quota" not in options:
            assert certify.check(certificate, against=VALUES, **implied(check_certificate(certificate)))
            assert (
                "It matches if the file is read with --" in certify.check(certificate, against=VALUES).error
            )


@pytest.mark.parametrize(
    ("quota", "said"),
    [
        ("Size=3", "--quota Size=3"),
        ("Size=1+", "--quota Size=1+"),
        ("Size=4 total", "--quota 'Size=4 total'"),
        ("Kind=1", "each --quota LINE=LIMIT"),
    ],
)
def test_the_suggested_check_says_which_quota_to_add(tmp_path, quota, said):
    (path := tmp_path / "v.csv").write_text("Item,Kind,Size,Ada,Bo\nx,a,2,5,1\ny,a,2,3,4\nz,b,1,2,6")
    other = "Kind" if "Size" in quota else "Size"
    certificate = certify.allocate(path, quota=quota, ignore=other).certificate
    assert f"add {said}, or" in implied_check(check_certificate(certificate))


def test_a_certificate_in_place_of_values_keeps_its_terms(certificates):
    for certificate, options in zip(certificates, TERMS, strict=True):
        assert read(certificate).rules == read(VALUES, **options).rules
    assert read(certificates[2], no_rules=True).rules.chores


def test_an_old_fairpyx_is_named():
    with pytest.raises(certify.InputError, match=r"needs fairpyx 0\.1"):
        fairpyx_algorithm(object())
