"""Small PDFs written by hand, and seeded pages of overlapping, translucent and clipped objects."""

import random
from pathlib import Path

SIDE = 240


class Pdf:
    def __init__(self) -> None:
        self.objects = ["", ""]
        self.pages: list[str] = []
        self.catalog = ""

    def add(self, body: str) -> str:
        self.objects.append(body)
        return f"{len(self.objects)} 0 R"

    def stream(self, data: str, entries: str = "") -> str:
        return self.add(f"<<{entries}/Length {len(data)}>>\nstream\n{data}\nendstream")

    def form(self, data: str, resources: str, entries: str = "") -> str:
        return self.stream(data, f"/Subtype/Form/BBox[0 0 {SIDE} {SIDE}]/Resources<<{resources}>>{entries}")

    def page(self, contents: str, resources: str = "", entries: str = "", side: int = SIDE) -> None:
        """`contents` is a reference."""
        body = f"/MediaBox[0 0 {side} {side}]/Contents {contents}/Resources<<{resources}>>{entries}"
        self.pages.append(self.add(f"<</Type/Page/Parent 2 0 R{body}>>"))

    def save(self, path: Path) -> Path:
        self.objects[0] = f"<</Type/Catalog/Pages 2 0 R{self.catalog}>>"
        self.objects[1] = f"<</Type/Pages/Count {len(self.pages)}/Kids[{' '.join(self.pages)}]>>"
        parts, table, size = ["%PDF-1.7\n"], "0000000000 65535 f \n", 9
        for number, body in enumerate(self.objects, 1):
            table += f"{size:010} 00000 n \n"
            parts.append(f"{number} 0 obj\n{body}\nendobj\n")
            size += len(parts[-1])
        count = len(self.objects) + 1
        parts.append(f"xref\n0 {count}\n{table}trailer\n<</Size {count}/Root 1 0 R>>\n")
        path.write_bytes(("".join(parts) + f"startxref\n{size}\n%%EOF\n").encode("latin-1"))
        return path


def type3_font(pdf: Pdf, glyph: str) -> str:
    """Its one glyph is "a", and the font's box is too small for it."""
    procedures = f"/a {pdf.stream(glyph)}/space {pdf.stream('600 0 0 0 0 0 d1')}"
    return pdf.add(
        "<</Type/Font/Subtype/Type3/FontBBox[0 0 0 0]/FontMatrix[.001 0 0 .001 0 0]"
        f"/CharProcs<<{procedures}>>"
        f"/Encoding<</Differences[32/space 97/a]>>/FirstChar 32/LastChar 97/Widths[{'600 ' * 66}]>>"
    )


def common_resources(pdf: Pdf) -> tuple[str, str]:
    """All but the XObjects, and the entries for those."""
    layer = pdf.add("<</Type/OCG/Name(hidden)>>")
    pdf.catalog = f"/OCProperties<</OCGs[{layer}]/D<</OFF[{layer}]>>>>"
    fonts = [
        pdf.add("<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"),
        pdf.add("<</Type/Font/Subtype/Type1/BaseFont/Times-Italic>>"),
        type3_font(pdf, "600 0 0 0 550 700 d1 0 0 m 550 0 l 200 700 l f"),
        type3_font(pdf, "600 0 -100 -300 900 600 d1 -100 -300 m 900 0 l 300 600 l f"),
        type3_font(pdf, "600 0 d0 0 0 m 500 700 l S"),
    ]
    mask = pdf.form(".6 g 20 20 150 170 re f", "", "/Group<</S/Transparency/CS/DeviceGray>>")
    states = [
        "/ca 1/CA 1/BM/Normal/SMask/None",
        "/ca 1/CA 1",
        "/LW 3/LC 1/LJ 2/ca 1",
        "/ca .5",
        "/CA .4/ca .7",
        "/BM/Multiply",
        "/OP true/OPM 1",
        "/D[[3 2]0]",
        f"/SMask<</S/Luminosity/G {mask}>>",
    ]
    cell = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 8 8]/XStep 8/YStep 8/Resources<<>>"
    ramp = "<</FunctionType 2/Domain[0 1]/N 1/C0[1 0 0]/C1[0 0 1]>>"
    image = "/Subtype/Image/Width 2/Height 2"
    colours = "/BitsPerComponent 8/ColorSpace/DeviceGray"
    images = [pdf.stream(" ~P0", image + colours), pdf.stream("@\x80", image + "/ImageMask true")]
    return (
        f"/Font<<{''.join(f'/F{index} {font}' for index, font in enumerate(fonts))}>>"
        f"/ExtGState<<{''.join(f'/G{index}<<{state}>>' for index, state in enumerate(states))}>>"
        f"/Pattern<</P {pdf.stream('0 .5 0 rg 0 0 5 5 re f', cell)}>>/Properties<</L {layer}>>"
        f"/Shading<</S<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 200 0]/Function {ramp}>>>>"
        f"/ColorSpace<</C[/Separation/Spot/DeviceRGB {ramp}]>>",
        f"/I0 {images[0]}/I1 {images[1]}",
    )


class Painter:
    """`rare` is the chance of each of the things that stop the optimiser from moving objects."""

    def __init__(self, seed: int, objects: list[str]) -> None:
        self.random = random.Random(seed)
        self.objects = objects
        self.rare = self.random.choice([0, 0, 0.02, 0.1])

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def number(self, least: float, most: float) -> str:
        return f"{self.random.uniform(least, most):.{self.random.choice([0, 1, 3, 7])}f}"

    def point(self) -> str:
        return f"{self.number(0, SIDE - 20)} {self.number(0, SIDE - 20)}"

    def setting(self) -> str:
        if self.random.random() < self.rare:
            return self.pick(
                "/G7 gs",
                "/G8 gs",
                "/C cs",
                "/Pattern cs /P scn",
                "/Perceptual ri",
                "20 i",
                "1 Tr",
                "2 Tr",
                "/G6 gs",
            )
        colour = self.pick(
            "1 0 0 rg", "0 0.50 1 rg", "0 .5 1 rg", "0 g", "0 1 1 0 k", "/C cs .3 scn", "/C cs 1 scn"
        )
        return self.pick(
            colour,
            colour,
            colour.upper(),
            self.pick("0 w", "1 w", "6 w", "1 J", "2 J", "0 j", "1 j", "2 M", "[4 2] 1 d", "[] 0 d"),
            f"/F{self.pick(*'012323')} {self.pick('9', '13.3299999')} Tf",
            self.pick("0 Tc", "2 Tc", "5 Tw", "100 Tz", "140 Tz", "12 TL", "4 Ts", "0 Ts", "0 Tr", "3 Tr"),
            f"/G{self.pick(*'000012345')} gs",
        )

    def path(self) -> str:
        if self.random.random() < 0.5:
            return f"{self.point()} {self.number(0, 30)} {self.number(-5, 30)} re"
        x, y = self.random.uniform(0, SIDE), self.random.uniform(0, SIDE)
        at = [f"{self.number(x - 15, x + 15)} {self.number(y - 15, y + 15)}" for _ in range(5)]
        return f"{at[0]} m {at[1]} l " + self.pick("", f"{at[2]} l", f"{at[2]} {at[3]} {at[4]} c h")

    def text(self) -> str:
        parts = [self.pick(f"{self.point()} Td", f"1 0 0 1 {self.point()} Tm", f"0 1 -1 0 {self.point()} Tm")]
        for _ in range(self.random.randrange(1, 9)):
            parts.append(self.pick("(a) Tj", "(a) Tj", "( ) Tj", "(a a) Tj", "[(a) -900 (a)] TJ", "(a) '"))
            parts.append(self.pick("", self.setting(), f"/F{self.pick(*'23')} 9 Tf"))
            moves = ["", "T*", "3 -14 TD", "7.9979858 0 Td", "7.9979858 0 Td", f"{self.number(5, 25)} 0 Td"]
            parts.append(self.pick(*moves))
            if self.random.random() < self.rare:
                parts.append(self.pick('1 2 (a a) "', "/Span BMC (a) Tj EMC", "/F4 12 Tf"))
        return f"BT {' '.join(parts)} ET"

    def two_clips(self) -> str:
        """The first comes again after the second."""
        shapes = [
            "20 20 180.5 170.3 re W n",
            "9.3 0 m 240 30 l 100 240 l W* n",
            "0 9 m 400 0 90 400 0 200 c W n",
        ]
        first, second = self.random.choices(shapes, k=2)
        return f"{first} {second} {first}"

    def lines(self) -> str:
        """At whole positions, in fonts that change from line to line."""
        start = f"{self.random.randrange(200)} {self.random.randrange(100, SIDE)}"
        parts = [self.pick(f"{start} Td", f"1 0 0 1 {start} Tm")]
        for _ in range(self.random.randrange(2, 9)):
            parts.append(f"/F{self.pick(*'012')} 9 Tf {self.pick('(a) Tj', '(a|@jW) Tj (a) Tj')}")
            parts.append(self.pick("0 -15 Td", "3 -21 TD", "T*", "37 0 Td"))
        return f"BT {' '.join(parts)} ET"

    def group(self, depth: int) -> str:
        opening = self.pick(
            "",
            "",
            "1 0 0 1 0 0 cm",
            "1 0 0 1 10.5 -7 cm",
            ".8 .3 -.3 .8 40 0 cm",
            "20 20 180.5 170.3 re W n",
            "20 20 180.5 170.3 re W n 20 20 180.5 170.3 re W n",
            "0 0 m 240 30 l 100 240 l W* n",
            self.two_clips(),
        )
        return f"q {self.setting()} {opening} {self.content(self.random.randrange(1, 7), depth + 1)} Q"

    def barrier(self, depth: int) -> str:
        return self.pick(
            f"/OC /L BDC {self.content(3, depth + 1)} EMC",
            f"/P <</MCID 0>> BDC {self.content(3, depth + 1)} EMC",
            f"q {self.path()} W n /S sh Q",
            f"q BT /F0 90 Tf 7 Tr {self.point()} Td (a) Tj ET 0 Tr {self.content(3, depth + 1)} Q",
            f"q {self.path()} W S {self.content(2, depth + 1)} Q",
            "BX 1 2 novel EX",
        )

    def piece(self, depth: int) -> str:
        roll = self.random.random()
        if depth < 3 and self.random.random() < self.rare:
            return self.barrier(depth)
        if roll < 0.4:
            return self.setting()
        if roll < 0.65:
            painted = f"{self.path()} {self.pick('f', 'f', 'f*', 'S', 'S', 's', 'B', 'b*', 'n')} "
            return painted * self.random.choice([1, 1, 1, 2])
        if roll < 0.68:
            return self.lines()
        if roll < 0.8:
            return self.text()
        if roll < 0.87 or depth >= 3:
            name = self.pick(*self.objects, "")
            drawn = f"/{name} Do" if name else "BI /W 2 /H 1 /BPC 8 /CS /G ID 0z EI"
            size = self.pick(".3", "1") if name.startswith("X") else "17.3"
            if self.random.random() < 0.2:
                # More in the same coordinate system, with or without a restore between.
                drawn = self.pick(f"q {drawn} Q", f"1 0 0 rg {drawn} 1 0 0 rg") + " .5 .5 1 1 re f"
            return f"q {size} 0 0 {size} {self.point()} cm {drawn} Q " * self.random.choice([1, 2])
        return self.group(depth)

    def content(self, count: int, depth: int = 0) -> str:
        return "\n".join(self.piece(depth) for _ in range(count))


def random_document(path: Path, seeds: range) -> Path:
    """A page for each seed. Its forms take their font, colours and line style from where they are drawn."""
    pdf = Pdf()
    resources, images = common_resources(pdf)
    for seed in seeds:
        inner = f"{resources}/XObject<<{images}>>"
        plain = pdf.form(Painter(-3 * seed - 1, ["I0", "I1"]).content(15), inner)
        group = pdf.form(Painter(-3 * seed - 2, ["I0"]).content(8), inner, "/Group<</S/Transparency/I true>>")
        outer = f"{resources}/XObject<<{images}/X0 {plain}/X1 {group}>>"
        content = "/F0 10 Tf\n" + Painter(seed, ["I0", "I0", "I1", "X0", "X1"]).content(90)
        if seed % 2:
            # As quire-compose draws a page.
            outer, content = f"/XObject<</D {pdf.form(content, outer)}>>", "q .9 0 0 .9 5 5 cm /D Do Q"
        pdf.page(pdf.stream(content), outer)
    return pdf.save(path)


def crowded_page(path: Path, objects: int, pages: int = 1) -> Path:
    """Small squares and glyphs strewn over each page, each with its colour and font set anew."""
    pdf, chance = Pdf(), random.Random(objects)
    fonts = "".join(
        f"/{name}<</Type/Font/Subtype/Type1/BaseFont/{name}>>" for name in ("Courier", "Helvetica")
    )
    for _ in range(pages):
        lines = []
        for _ in range(objects):
            at = f"{chance.uniform(0, 2000):.2f} {chance.uniform(0, 2000):.2f}"
            font = chance.choice(["Courier", "Helvetica"])
            drawn = chance.choice([f"{at} 3 3 re f", f"BT /{font} 3 Tf {at} Td (x) Tj ET"])
            lines.append(f"{chance.randrange(4) / 4} 0 0 rg {drawn}")
        pdf.page(pdf.stream("\n".join(lines)), f"/Font<<{fonts}>>", side=2000)
    return pdf.save(path)
