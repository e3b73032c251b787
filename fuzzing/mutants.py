"""Small faults to put into a module, one at a time.

mutmut and cosmic-ray do not delete statements, and a deleted check is the fault that matters most here.
"""

import ast
import copy

SWAPS = {
    ast.Lt: [ast.LtE, ast.GtE],
    ast.LtE: [ast.Lt, ast.Gt],
    ast.Gt: [ast.GtE, ast.LtE],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq],
    ast.Is: [ast.IsNot],
    ast.IsNot: [ast.Is],
    ast.In: [ast.NotIn],
    ast.NotIn: [ast.In],
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.Div: [ast.Mult],
    ast.FloorDiv: [ast.Mult],
    ast.BitAnd: [ast.BitOr],
}
NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "floor": "ceil", "ceil": "floor"}
NAMES |= {"bisect_left": "bisect_right", "bisect_right": "bisect_left", "fullmatch": "match"}
RELATIONS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}


def mutants(source):
    """Each mutant's line, a description that does not depend on line numbers, and its syntax tree.

    The tree is changed in place, so it is valid only until the next mutant is drawn.
    """
    tree = ast.parse(source)
    for holder, key, node, statement in list(_slots(tree, None)):
        before = _head(statement)
        for replacement in _replacements(node):
            holder[key] = ast.fix_missing_locations(ast.copy_location(replacement, node))
            after = "deleted" if isinstance(replacement, ast.Pass) else _head(replacement)
            column = node.lineno - statement.lineno, node.col_offset - statement.col_offset
            what = (
                after
                if node is statement
                else f"at {column[0]}:{column[1]} {_head(node)[:60]} -> {after[:60]}"
            )
            yield statement.lineno, f"{before[:70]} | {what}", tree
        holder[key] = node


def _head(node):
    return ast.unparse(node).split("\n")[0]


def _slots(node, statement):
    """Every place that holds a node, apart from annotations, decorators and messages' f-strings."""
    for field, value in ast.iter_fields(node):
        if field in ("annotation", "returns", "decorator_list") or getattr(node, "arg", None) == "strict":
            continue
        slots = [(value, i) for i in range(len(value))] if isinstance(value, list) else [(vars(node), field)]
        for holder, key in slots:
            child = holder[key]
            if isinstance(child, ast.AST) and not isinstance(child, ast.JoinedStr):
                inside = child if isinstance(child, ast.stmt) else statement
                if isinstance(child, ast.stmt | ast.expr):
                    yield holder, key, child, inside
                yield from _slots(child, inside)


def _with(node, **fields):
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


def _replacements(node):
    match node:
        case ast.Expr(ast.Call()) | ast.Raise() | ast.Delete() | ast.Break() | ast.Continue():
            yield ast.Pass()
        case ast.Assign([ast.Subscript()]):
            yield ast.Pass()
        case ast.AugAssign():
            yield ast.Pass()
        case ast.If() | ast.IfExp():
            yield from (_with(node, test=ast.Constant(value)) for value in (True, False))
        case ast.For():
            for part in ("[:-1]", "[1:]"):
                yield _with(node, iter=ast.parse(f"list({ast.unparse(node.iter)}){part}", mode="eval").body)
        case ast.Compare():
            for place, op in enumerate(node.ops):
                literal = isinstance(op, ast.Eq) and isinstance(node.comparators[place], ast.Constant)
                for other in SWAPS[type(op)][: 1 if literal else None]:  # names and cases have no order
                    yield _with(node, ops=[*node.ops[:place], other(), *node.ops[place + 1 :]])
        case ast.BinOp():
            yield from (_with(node, op=other()) for other in SWAPS.get(type(node.op), []))
        case ast.BoolOp():
            yield from map(copy.copy, node.values)
        case ast.UnaryOp():
            yield copy.copy(node.operand)
        case ast.Constant(bool()):
            yield ast.Constant(not node.value)
        case ast.Constant(int()):
            yield from (ast.Constant(node.value + step) for step in (1, -1))
        case ast.Constant(str()) if node.value in RELATIONS:
            yield ast.Constant(RELATIONS[node.value])
        case ast.Name() if node.id in NAMES:
            yield _with(node, id=NAMES[node.id])
        case ast.Attribute() if node.attr in NAMES:
            yield _with(node, attr=NAMES[node.attr])
