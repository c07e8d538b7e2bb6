"""Reading the shapes of a saved workbook."""

import zipfile
from itertools import combinations
from xml.etree import ElementTree


def drawn_labels(file):
    """The text and the box (left, top, right, bottom) of every shape that has text."""
    labels = []
    with zipfile.ZipFile(file) as archive:
        for name in (name for name in archive.namelist() if name.startswith("xl/drawings/drawing")):
            for shape in ElementTree.fromstring(archive.read(name)).iterfind(".//{*}sp[{*}txBody]"):
                at, size = (shape.find(f".//{{*}}xfrm/{{*}}{tag}").attrib for tag in ("off", "ext"))
                x, y = int(at["x"]), int(at["y"])
                text = "\n".join(run.text for run in shape.iterfind(".//{*}t"))
                labels.append((text, (x, y, x + int(size["cx"]), y + int(size["cy"]))))
    return labels


def label_text(label):
    return "\n".join([*label.title, *label.lines])


def faults(drawing):
    """The labels that overlap, and the points that lie off the drawing."""
    boxes = [(label_text(b), (b.left, b.top, b.left + b.width, b.top + b.height)) for b in drawing.labels]
    points = [corner for _, box in boxes for corner in (box[:2], box[2:])]
    points += [point for shape in drawing.shapes for point in shape.points]
    off = [f"({x:g}, {y:g}) is off the drawing" for x, y in points if not (0 <= x <= drawing.width and y >= 0)]
    return [f"{one!r} overlaps {other!r}" for one, other in overlapping(boxes)] + off


def overlapping(labels):
    return [
        (one, other)
        for (one, a), (other, b) in combinations(labels, 2)
        if max(a[0], b[0]) < min(a[2], b[2]) and max(a[1], b[1]) < min(a[3], b[3])
    ]
