"""build/certify-verified: what it prints, and files that are malformed or ask for too much."""

import gzip
import json
import resource
import subprocess

import pytest

from certify import checker
from certify.certificate.verified import ask, verdict_alone
from certify.checker import limits, loading
from tests.checker.forging import FROZEN, changed, sample
from tests.checker.terms import CHORES, SETTLED
from tests.checker.test_rules import INFEASIBLE, SEATS, prices
from tests.formal.agreement import compare
from tests.formal.test_agreement import about_one_proof

AUDIT = json.dumps(sample("audit")).encode()
SMALL_STACK = 256 << 10


def run(program, data, *options):
    """With a stack so small that any recursion along the goods would overflow it."""
    data = data if isinstance(data, bytes) else json.dumps(data).encode()
    done = subprocess.run(
        [program, "-", *options],
        input=data,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (SMALL_STACK, SMALL_STACK)),
    )
    return done.returncode, done.stdout.decode(), done.stderr.decode()


def test_it_prints_what_it_proved_and_about_which_values(program):
    assert run(program, SEATS) == (
        0,
        """\
valid: every agent has at least 4/3 of their maximin share under the rules
valid: no allocation that obeys the rules gives every agent with a positive share more than 4/3 of it
valid: the allocation is envy-free up to one good
valid: the allocation obeys the rules
valid: "Ada" values their bundle at 8, promised goods aside
valid: "Ada" has a share of 6
valid: "Bo" values their bundle at 6, promised goods aside
valid: "Bo" has a share of 3
The allocation:
  "Ada" has "art", "cash", "ring"
  "Bo" has "bio"
The values, for "art", "bio", "cash", "desk", "ring":
  "Ada": 5, 4, 3, 1, 9
  "Bo": 2, 6, 1, 7, 9
The rules:
  "art" goes to 0 to 2 agents
  "bio" goes to 1 to 1 agents
  "cash" goes to 0 to 1 agents
  "desk" goes to 0 to 1 agents
  "ring" goes to 0 to 1 agents
  "Ada" gets 2 to 3 goods, is promised "ring", and is forbidden nothing
  "Bo" gets 0 to 2 goods, is promised nothing, and is forbidden "desk"
  "art" clashes with "bio"
A trace, if there is one, was not checked.
""",
        "",
    )


@pytest.mark.parametrize(
    ("certificate", "options", "code", "text"),
    [
        (AUDIT, ["--alpha", "0.5"], 0, "valid: every agent has at least 1/2 of"),
        (
            sample("all-zero"),
            ["--alpha", "2"],
            0,
            "valid: every maximin share is zero, so the guarantee says nothing",
        ),
        (sample("violation"), [], 0, 'valid: violation: "a1" has less than 10/13 of'),
        (INFEASIBLE, [], 0, "valid: no allocation obeys the rules\nThe values"),
        (AUDIT, ["--alpha", "10/13"], 1, "rejected: certificate: required alpha\n"),
        (sample("violation"), ["--alpha", "0"], 1, "rejected: certificate: required alpha\n"),
        (INFEASIBLE, ["--alpha", "0"], 1, "rejected: certificate: required alpha\n"),
        (
            sample("audit", {"shares.a2.lower": 0, "shares.a2.upper": 0}),
            [],
            1,
            'rejected: shares, "a2", proof: pigeon',
        ),
        (CHORES, ["--alpha", "13/11"], 0, "valid: every agent has a cost of at most 3/4 of"),
        (CHORES, ["--alpha", "1/2"], 1, "rejected: certificate: required alpha\n"),
        (SETTLED, ["--alpha", "1"], 0, "valid: every agent has at least 9/8 of their share of the whole"),
        (AUDIT, ["--alpha", "1/0"], 2, "--alpha takes a number"),
        (AUDIT, ["--alpha"], 2, "usage: "),
        (AUDIT, ["other"], 2, "usage: "),
    ],
    ids=range(14),
)
def test_exit_codes(program, certificate, options, code, text):
    found, out, err = run(program, certificate, *options)
    assert (found, out if code else err) == (code, "")
    assert (err if code else out).startswith(text)


def test_what_is_no_file(program, tmp_path):
    huge = tmp_path / "huge"
    with huge.open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert [ask(program, path)["answer"] for path in (tmp_path, tmp_path / "none", huge)] == [
        "unreadable"
    ] * 3


def with_text(old, new):
    assert old in AUDIT
    return AUDIT.replace(old, new)


NUMBERS = [
    b"01",
    b"-",
    b"+1",
    b"1.",
    b".5",
    b"1e",
    b"1e3",
    b"1E+3",
    b"-0",
    b"1.0",
    b"NaN",
    b"-Infinity",
    b"0x1",
    b"1_0",
]
NUMBERS += [
    b"9" * 4000,
    b"9" * 4001,
    b"9" * 4301,
    b'"0/1"',
    b'"-0/1"',
    b'"00/1"',
    b'"1/01"',
    b'"/2"',
    b'"1/"',
    b'"--1/2"',
]
NUMBERS += [
    b'"1/%s"' % (b"9" * 4000),
    b'"1/%s"' % (b"9" * 4001),
    b'"%s/1"' % (b"0" * 4001),
    b'"1/2/3"',
    b'" 1/2"',
]
NAMES = [
    rb"\ud800",
    rb"\udc00\ud800",
    rb"\ud83d\ude00",
    rb"\ud83d\u0041",
    rb"\u0000\b\f\n\r\t\/\"\\",
    rb"\u12",
    rb"\x",
    b"\t",
]
NAMES += [
    b"\xff",
    b"\xc0\x80",
    b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80",
    b"\xe2\x82",
    "é€😀\x7f\u202e".encode(),
    b"g2",
    rb"\u00672",
]
NAMES += ["😀".encode() * 1000, "é".encode() * 1001]
TEXTS = [
    *(with_text(b'"ratio": "1/2"', b'"ratio": ' + number) for number in NUMBERS),
    *(with_text(b'"g1"', b'"%s"' % name) for name in NAMES),
    *(
        b"",
        b" ",
        b"null",
        b"[]",
        b"{}",
        b"nul",
        b"[1,]",
        b'{"a": 1,}',
        b"{1: 1}",
        b'{"a" 1}',
        b'"open',
        b"[" * 200_000,
    ),
    *(
        AUDIT + b" x",
        AUDIT + b"\0",
        AUDIT + b"\r\n\t ",
        AUDIT[:-1],
        b"\xef\xbb\xbf" + AUDIT,
        b"\xef\xbb\xbf" * 2 + AUDIT,
    ),
    with_text(b'"ratio": "1/2"', b'"ratio": 0, "r\\u0061tio": 0'),
    with_text(b'"version": 1', b'"version": 1, "trace": [{"a": 1, "a": 1}]'),
    *(gzip.compress(AUDIT), gzip.compress(AUDIT[:9]) + gzip.compress(AUDIT[9:]), gzip.compress(AUDIT)[:-9]),
    *(gzip.compress(AUDIT) + b"x", gzip.compress(gzip.compress(AUDIT)), b"\x1f\x8bnot gzip"),
    gzip.compress(b"[" * (limits.JSON_CONTAINERS + 1)),
]


@pytest.mark.parametrize("data", TEXTS, ids=range(len(TEXTS)))
def test_text_is_read_as_python_reads_it(program, data):
    try:
        certificate = loading.parse(data)
    except checker.CheckError as error:
        assert run(program, data)[:2] == (error.exit_code, "")
    else:
        ours = compare(program, certificate)
        assert run(program, data)[0] == getattr(ours, "exit_code", 0)


def test_names_cannot_drive_a_terminal(program):
    out = run(program, with_text(b'"a1"', rb'"\u001b[2J\u009b\u202e\nvalid"'))[1]
    assert r'"\u001b[2J\u009b\u202e\u000avalid" has' in out and out.isascii() and "\x1b" not in out


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        (sample("audit"), {"instance.agents": [""] * (limits.AGENTS + 1)}),
        (sample("audit"), {"instance.goods": [0] * (limits.GOODS + 1)}),
        (
            sample("audit"),
            {"instance.agents": list(map(str, range(5000))), "instance.goods": list(map(str, range(5001)))},
        ),
        (sample("audit"), {"instance.values.0.0": 10**1000}),
        (sample("all-zero"), {"instance.values.0": [f"1/{3**1100}", f"1/{2**1700}"]}),
        (SEATS, {"rules.clashes": [0] * (limits.CLASHES + 1)}),
    ],
    ids=range(6),
)
def test_the_limits_on_size_are_the_same(program, base, changes):
    assert isinstance(compare(program, changed(base, changes)), checker.Unreadable)


def test_the_largest_numbers(program):
    most = 10**1000 - 1
    assert compare(program, sample("all-zero", {"instance.values.0": [most, f"1/{most}"]})).ratio is None


def test_long_rows_need_no_stack(program):
    """Both knapsacks go through all the goods. A tree's long bundle is in the next test."""
    m = 20_000
    weighing = {"weights": [0] * (m - 1), "rate": 1, "per": 1, "least": 1}
    tree = {"kind": "tree", "drop": 0, "cases": []}
    assert run(program, about_one_proof([1] * m, 1, m, tree | {"weighing": weighing}))[0] == 0
    goods = [f"g{g}" for g in range(m)]
    changes = {
        "instance": {"agents": ["Ada", "Bo"], "goods": goods, "values": [[1] * m] * 2},
        "rules": {"copies": [[0, 1]] * m, "loads": [[m // 2 + 1, m]] * 2, "clashes": [goods[:2]]},
        "rules.forbidden": {"Ada": goods, "Bo": []},
        "rules.promised": {"Ada": [], "Bo": goods[2:]},
        "proof": prices(([1] * m, [10 * m, 0], [0, 0])),
    }
    assert verdict_alone(changed(INFEASIBLE, changes)).kind == "infeasible"
    assert run(program, changed(INFEASIBLE, changes))[0] == 0


def test_a_tree_does_not_walk_through_equal_pieces(program):
    """No bundle is worth exactly half. To skip the pieces one at a time would pass the limit on work."""
    row = [2000] + [7] * 80_000
    tree = {"kind": "tree", "drop": 0, "cases": []}
    assert run(program, about_one_proof(row, 2, sum(row) // 2 - 1, tree))[0] == 0


def test_a_proof_that_asks_for_too_much_is_undecided(program):
    row = [1 << k for k in reversed(range(30))]
    weighing = {"weights": row, "rate": 1, "per": 1, "least": 1 << 30}
    certificate = about_one_proof(row, 1, 1 << 30, {"kind": "weights", "drop": 0, "weighing": weighing})
    assert isinstance(compare(program, certificate), checker.Undecided)
    ones = about_one_proof([1] * 20_000, 2, 9999, {"kind": "tree", "drop": 0, "cases": []})
    assert run(program, ones) == (
        3,
        "",
        "undecided: the certificate asks for more work than the checker's limit\n",
    )


def test_a_compressed_sample(program):
    assert run(program, (FROZEN / "v1" / "compressed.json.gz").read_bytes())[0] == 0
