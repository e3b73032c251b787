"""Reading a source in a test, and building small workbooks."""

import io
import zipfile
from dataclasses import dataclass

import pytest

from certify.checker.rules import Rules
from certify.formats.load import instance_from_bytes, load_instance
from certify.formats.options import ReadOptions
from certify.model.errors import InputError


@dataclass
class Read:
    agents: list
    goods: list
    rows: list
    notices: list
    rules: Rules | None
    pieces: dict
    doubts: list

    @property
    def table(self):
        return self.agents, self.goods, self.rows

    def told(self, words):
        return sum(words in line for line in self.notices) == 1

    def doubted(self, words):
        return sum(words in text for text in self.doubts) == 1


def real_rows(instance):
    return [
        [value * unit for value in row]
        for row, unit in zip(instance.values.tolist(), instance.units, strict=True)
    ]


def read(source, suffix="", **options):
    """Text and bytes stand for a file's content; anything else is given to the loader as it is."""
    notices = []
    if isinstance(source, str | bytes):
        data = source.encode() if isinstance(source, str) else source
        instance = instance_from_bytes(data, suffix, ReadOptions(**options), notices.append)
    else:
        instance = load_instance(source, ReadOptions(**options), notices.append)
    agents, goods = list(instance.agent_labels), list(instance.good_labels)
    doubts = [caution.text for caution in instance.cautions]
    return Read(agents, goods, real_rows(instance), notices, instance.rules, instance.pieces, doubts)


def terms_of(rules):
    """The rules that say something, in short. Of quotas and promises, only their number."""
    if rules is None:
        return {}
    money, copies, loads = rules.money, [most for _, most in rules.copies], [most for _, most in rules.loads]
    found = {
        "entitlements": rules.entitlements,
        "chores": rules.chores,
        "received": money and any(money.received) and list(money.received),
        "budgets": money and any(money.budgets) and list(money.budgets),
        "copies": set(copies) != {1} and copies,
        "loads": min(loads) < len(copies) and loads,
        "quotas": sum(len(list(quota.tallies())) for quota in rules.quotas),
        "promised": sum(map(len, rules.promised)),
    }
    return {name: said for name, said in found.items() if said}


def refusal(source, suffix="", **options):
    with pytest.raises(InputError) as caught:
        read(source, suffix, **options)
    return str(caught.value)


def archive(parts):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return out.getvalue()


def raw_xlsx(rows, strings="<sst/>"):
    """A workbook whose one sheet has this XML."""
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    return archive(
        {
            "_rels/.rels": f'<Relationships><Relationship Id="r0" Type="{kind}/officeDocument" '
            'Target="xl/workbook.xml"/></Relationships>',
            "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets>'
            '<sheet name="S" r:id="r1"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": f'<Relationships><Relationship Id="r1" Type="{kind}/worksheet" '
            'Target="worksheets/s.xml"/></Relationships>',
            "xl/sharedStrings.xml": strings,
            "xl/worksheets/s.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
        }
    )


def raw_ods(rows):
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f'<office:document-content><table:table table:name="S">{rows}</table:table>'
            "</office:document-content>",
        }
    )


def ods_row(cells, repeat=1):
    return f'<table:table-row table:number-rows-repeated="{repeat}">{cells}</table:table-row>'


def ods_cell(value=None, repeat=1):
    content = "" if value is None else f'office:value-type="float" office:value="{value}"'
    return f'<table:table-cell table:number-columns-repeated="{repeat}" {content}/>'


def xlsx(hidden=(), **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def ods(**sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for value in row or [None]:
                if isinstance(value, str):
                    line.addElement(cell := table.TableCell(valuetype="string"))
                    cell.addElement(text.P(text=value))
                else:
                    line.addElement(
                        table.TableCell(**{} if value is None else {"valuetype": "float", "value": value})
                    )
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()
