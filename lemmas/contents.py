"""The paper's results, and the groups of facts that prove them. A fact's id starts with its group."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Part:
    """`label` is the paper's. It differs from `group` only where the paper has no statement to name."""

    group: str
    title: str
    note: str = ""
    belongs_to: str = ""

    @property
    def label(self) -> str:
        return self.belongs_to or self.group


RESULTS = (
    Part("order_reduction", "It is enough to solve ordered instances", "Cited by the paper; proved here."),
    Part("reductionlem", "R0 to R4 keep shares", "The paper gives no proof."),
    Part("reductionlem2", "A light pair keeps a share", "The paper gives no proof."),
    Part(
        "obs:perseq-bundles",
        "A perfect sequence passes over no better rule",
        "Part 2, that the sequence of bundles is unique, is used nowhere and has no obligation.",
    ),
    Part("thm:main", "The primary bundles can be matched with priority"),
    Part("lem:virt-mms-before", "The share under f"),
    Part("lem:virtG-mms", "The share under h"),
    Part("lem:HA-mms-before", "The share under w"),
    Part("lem:HB-mms-before", "The share under z"),
    Part("lem:calib-reduction", "Calibrated shares survive the reductions"),
    Part("lem:norm", "Normalised valuations", "The paper gives no proof."),
    Part("lem:N-minus", "The gap after a heavy primary pair"),
    Part("lem:N1-upper-bounds", "Bounds on a green agent's goods"),
    Part("obs:3n-kam", "Good 3n + 1 is small"),
    Part("lem:plus-two", "The gap after a heavy secondary pair"),
    Part("lem:minus-two", "The same gap under f"),
    Part("lem:way", "Bags of three goods"),
    Part("lem:way2", "Bags of four goods"),
    Part("plus-one", "Case 1, green, share intact"),
    Part("minus-one", "Case 1, green, share lowered by a primary pair"),
    Part("plus-two", "Case 1, green, share lowered by a secondary pair"),
    Part("minus-two", "Case 1, green, share lowered by both"),
    Part("lem:N2-in-N1", "Case 1, red", "Holds the counting that lem:N1-in-N2 uses too."),
    Part("lem:N2bag", "Bags of two goods"),
    Part(
        "lem:N21J",
        "Case 2, red, share intact",
        "Holds the choices and the counting that lem:N22J uses too. "
        "Case 2 limits alpha to 10/13 only as the paper "
        "argues it: with the counting of lem:N22J, every case of this lemma holds up to 7/9.",
    ),
    Part("lem:N22values", "Bounds on a red agent's goods"),
    Part("lem:N22J", "Case 2, red, share lowered"),
    Part("lem:N1-in-N2", "Case 2, green"),
    Part("table:main", "The cases are exhaustive"),
    Part(
        "thm:mms",
        "The main theorem",
        "Proved for all thresholds up to the shares, which is the guarantee of the polynomial-time theorem "
        "after it. That theorem's running time is not checked.",
    ),
)

GROUNDWORK = (
    Part("sums", "Finite sums", belongs_to="sec:prelim"),
    Part("shares", "Maximin shares", belongs_to="sec:prelim"),
    Part("sec:prelim", "Scaling and capping values"),
    Part("def:F", "f, h, w and z are monotone and below the identity"),
    Part("def:adj", "Calibrated valuations"),
    Part("def:red", "Reductions"),
    Part("rounds", "From one reduction to the next", belongs_to="sec:reduc"),
    Part("algo:N11", "The secondary reductions"),
    Part("bags", "Bag filling", belongs_to="sec:ideas-bag"),
    Part("alg:main", "Counting the served agents"),
    Part("culprit", "A failed run names an agent whose threshold is too high", belongs_to="thm:mms"),
)

PARTS = {part.group: part for part in (*RESULTS, *GROUNDWORK)}


def label_of(group: str) -> str:
    return PARTS[group].label if group in PARTS else group
