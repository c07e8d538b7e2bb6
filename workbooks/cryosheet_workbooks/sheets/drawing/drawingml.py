"""A drawing as one group of DrawingML shapes, which keeps its proportions whatever the columns' widths."""

from collections.abc import Sequence
from xml.sax.saxutils import escape, quoteattr

from cryosheet_workbooks.sheets import styles
from cryosheet_workbooks.sheets.drawing.canvas import Drawing
from cryosheet_workbooks.sheets.drawing.labels import LINE_SPACING, TextBox
from cryosheet_workbooks.sheets.drawing.shapes import Paint, Shape
from cryosheet_workbooks.sheets.saving import stored_text

_EMU_PER_POINT = 12_700
_NAMESPACES = (
    'xmlns:xdr="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing" '
    'xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"'
)
_FIRST_ID = 1000  # above those that openpyxl gives to a sheet's charts
_INVISIBLE = Paint(ink="")


def anchors(placed: Sequence[tuple[Drawing, int, int]]) -> str:
    """Return the XML for one sheet's drawings. Each comes with the row and column of its top left corner."""
    xml, number = [], _FIRST_ID
    for drawing, row, column in placed:
        # Excel and Calc shrink a group to its members, so an invisible frame keeps the drawing's full size.
        frame = Shape([(0, 0), (drawing.width, drawing.height)], _INVISIBLE)
        members = [_shape(shape, n) for n, shape in enumerate([frame, *drawing.shapes], number + 1)]
        members += [_label(label, n) for n, label in enumerate(drawing.labels, number + 1 + len(members))]
        size = f'cx="{_emu(drawing.width)}" cy="{_emu(drawing.height)}"'
        xml.append(
            f"<xdr:oneCellAnchor {_NAMESPACES}><xdr:from><xdr:col>{column - 1}</xdr:col><xdr:colOff>0</xdr:colOff>"
            f"<xdr:row>{row - 1}</xdr:row><xdr:rowOff>0</xdr:rowOff></xdr:from><xdr:ext {size}/><xdr:grpSp>"
            f'<xdr:nvGrpSpPr><xdr:cNvPr id="{number}" name="Drawing {number}" '
            f"descr={quoteattr(stored_text(drawing.description))}/><xdr:cNvGrpSpPr/></xdr:nvGrpSpPr>"
            f'<xdr:grpSpPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/></a:xfrm>'
            f"</xdr:grpSpPr>{''.join(members)}</xdr:grpSp><xdr:clientData/></xdr:oneCellAnchor>"
        )
        number += len(members) + 1
    return "".join(xml)


def _emu(points: float) -> int:
    return round(points * _EMU_PER_POINT)


def _frame(left: int, top: int, width: int, height: int) -> str:
    return f'<a:xfrm><a:off x="{left}" y="{top}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'


def _colour(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour}"/></a:solidFill>' if colour else "<a:noFill/>"


def _paint(paint: Paint, tip: str = "") -> str:
    fill = _colour(paint.fill)
    if paint.pattern:
        fill = (
            f'<a:pattFill prst="{paint.pattern}"><a:fgClr><a:srgbClr val="{styles.GREY}"/></a:fgClr>'
            f'<a:bgClr><a:srgbClr val="{paint.fill}"/></a:bgClr></a:pattFill>'
        )
    dash = '<a:prstDash val="dash"/>' if paint.dashed else ""
    size = "sm" if tip == "oval" else "med"
    end = f'<a:tailEnd type="{tip}" w="{size}" len="{size}"/>' if tip else ""
    return f'{fill}<a:ln w="{_emu(paint.weight)}">{_colour(paint.ink)}{dash}<a:round/>{end}</a:ln>'


def _shape(shape: Shape, number: int) -> str:
    xs, ys = [_emu(x) for x, _ in shape.points], [_emu(y) for _, y in shape.points]
    left, top = min(xs), min(ys)
    width, height = max(max(xs) - left, 1), max(max(ys) - top, 1)
    first, *others = (f'<a:pt x="{x - left}" y="{y - top}"/>' for x, y in zip(xs, ys, strict=True))
    steps = f"<a:moveTo>{first}</a:moveTo>" + "".join(f"<a:lnTo>{point}</a:lnTo>" for point in others)
    path = f">{steps}<a:close/>" if shape.paint.fill else f' fill="none">{steps}'
    return (
        f'<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="{number}" name="Shape {number}"/><xdr:cNvSpPr/>'
        f"</xdr:nvSpPr><xdr:spPr>{_frame(left, top, width, height)}<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/>"
        f'<a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/><a:pathLst><a:path w="{width}" h="{height}"{path}</a:path>'
        f"</a:pathLst></a:custGeom>{_paint(shape.paint, shape.tip)}</xdr:spPr></xdr:sp>"
    )


def _label(label: TextBox, number: int) -> str:
    rows = [*((text, 1, label.ink) for text in label.title), *((text, 0, styles.INK) for text in label.lines)]
    spacing = round(label.size * LINE_SPACING * 100)
    paragraphs = "".join(
        f'<a:p><a:pPr algn="{label.align}"><a:lnSpc><a:spcPts val="{spacing}"/></a:lnSpc>'
        f'</a:pPr><a:r><a:rPr lang="en-GB" sz="{round(label.size * 100)}" b="{bold}">{_colour(ink)}'
        f'<a:latin typeface="{styles.FONT}"/></a:rPr><a:t>{escape(stored_text(text))}</a:t></a:r></a:p>'
        for text, bold, ink in rows
    )
    frame = _frame(*map(_emu, (label.left, label.top, label.width, label.height)))
    return (
        f'<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="{number}" name="Label {number}"/>'
        f'<xdr:cNvSpPr txBox="1"/></xdr:nvSpPr><xdr:spPr>{frame}<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'
        f'{_paint(_INVISIBLE)}</xdr:spPr><xdr:txBody><a:bodyPr wrap="square" lIns="0" tIns="0" rIns="0" bIns="0" '
        f'anchor="t"><a:noAutofit/></a:bodyPr><a:lstStyle/>{paragraphs or "<a:p/>"}</xdr:txBody></xdr:sp>'
    )
