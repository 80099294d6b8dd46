//! A drawing as one page of PDF with its font embedded, as publishers require.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_PI_2;

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};
use sha2::{Digest, Sha256};
use subsetter::GlyphRemapper;
use ttf_parser::GlyphId;

use super::{BASELINE_PT, Colour, Drawing, FONT_PT, Item, Outline, Pen};
use crate::render::canvas::{Anchor, Position, rounded};
use crate::render::font::{self, FACE};

const FONT: Name = Name(b"F");
const GLYPHS_AS_NUMBERED: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

impl Drawing {
    pub fn to_pdf(&self) -> Vec<u8> {
        let mut painter = Painter {
            content: Content::new(),
            glyphs: GlyphRemapper::new(),
            characters: BTreeMap::new(),
        };
        // From here on, y runs down the page as it does in the drawing.
        let flip = [1.0, 0.0, 0.0, -1.0, 0.0, self.height_pt as f32];
        painter.content.transform(flip);
        painter.content.set_line_join(LineJoinStyle::RoundJoin);
        self.items.iter().for_each(|item| painter.paint(item));

        let mut next = Ref::new(1);
        let [catalog, pages, page, content, font] = [(); 5].map(|()| next.bump());
        let mut pdf = Pdf::new();
        // pdfLaTeX warns of a newer version than its own.
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(pages);
        pdf.pages(pages).kids([page]).count(1);
        let size = Rect::new(0.0, 0.0, self.width_pt as f32, self.height_pt as f32);
        let mut sheet = pdf.page(page);
        sheet.parent(pages).media_box(size).contents(content);
        sheet.resources().fonts().pair(FONT, font);
        sheet.finish();
        embed_font(&mut pdf, font, &mut next, &painter);
        let packed = compress_to_vec_zlib(&painter.content.finish(), 6);
        pdf.stream(content, &packed).filter(Filter::FlateDecode);
        pdf.finish()
    }
}

struct Painter {
    content: Content,
    glyphs: GlyphRemapper,
    /// By their glyphs' numbers in the PDF, so that its text can be searched and copied.
    characters: BTreeMap<u16, char>,
}

fn single((x, y): Position) -> (f32, f32) {
    (rounded(x) as f32, rounded(y) as f32)
}

fn shares(colour: Colour) -> [f32; 3] {
    colour.channels().map(|channel| f32::from(channel) / 255.0)
}

impl Painter {
    fn paint(&mut self, item: &Item) {
        match item {
            Item::Shape(outline, pen, fill) => self.shape(outline, *pen, *fill),
            Item::Text {
                at,
                anchor,
                degrees,
                words,
            } => self.text(*at, *anchor, *degrees, words),
            Item::Group { items, .. } => items.iter().for_each(|item| self.paint(item)),
        }
    }

    fn shape(&mut self, outline: &Outline, pen: Option<Pen>, fill: Option<Colour>) {
        if let Some([red, green, blue]) = fill.map(shares) {
            self.content.set_fill_rgb(red, green, blue);
        }
        if let Some(pen) = pen {
            let [red, green, blue] = shares(pen.colour);
            let dashes = pen.dashes_pt.iter().map(|&length| length as f32);
            (self.content.set_stroke_rgb(red, green, blue))
                .set_line_width(pen.width_pt as f32)
                .set_dash_pattern(dashes, 0.0);
        }
        match outline {
            Outline::Open(points) | Outline::Closed(points) => {
                for (index, (x, y)) in points.iter().copied().map(single).enumerate() {
                    match index {
                        0 => self.content.move_to(x, y),
                        _ => self.content.line_to(x, y),
                    };
                }
            }
            Outline::Circle(centre, radius) => self.circle(*centre, *radius),
        }
        if !matches!(outline, Outline::Open(_)) {
            self.content.close_path();
        }
        match (pen, fill) {
            (Some(_), Some(_)) => self.content.fill_nonzero_and_stroke(),
            (Some(_), None) => self.content.stroke(),
            (None, Some(_)) => self.content.fill_nonzero(),
            (None, None) => self.content.end_path(),
        };
    }

    /// PDF has no arcs, so each quarter is a Bézier curve.
    fn circle(&mut self, (x, y): Position, radius: f64) {
        const HANDLE: f64 = 0.5523;
        let (start_x, start_y) = single((x + radius, y));
        self.content.move_to(start_x, start_y);
        for quarter in 0..4 {
            let (sine, cosine) = (f64::from(quarter) * FRAC_PI_2).sin_cos();
            let [a, b, c] = [(1.0, HANDLE), (HANDLE, 1.0), (0.0, 1.0)].map(|(u, v)| {
                let (across, down) = (u * cosine - v * sine, u * sine + v * cosine);
                single((x + radius * across, y + radius * down))
            });
            self.content.cubic_to(a.0, a.1, b.0, b.1, c.0, c.1);
        }
    }

    fn text(&mut self, (x, y): Position, anchor: Anchor, degrees: f64, words: &str) {
        let (mut codes, mut width_pt) = (Vec::new(), 0.0);
        for character in font::spelt_out(words).chars() {
            let glyph = FACE.glyph_index(character).unwrap_or_default();
            let code = self.glyphs.remap(glyph.0);
            self.characters.insert(code, character);
            codes.extend(code.to_be_bytes());
            width_pt += FONT_PT * font::advance_em(glyph);
        }
        let back_pt = match anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => width_pt / 2.0,
            Anchor::End => width_pt,
        };
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let x = x - back_pt * cosine + BASELINE_PT * sine;
        let y = y + back_pt * sine + BASELINE_PT * cosine;
        let matrix = [cosine, -sine, -sine, -cosine, x, y];
        (self.content.set_fill_gray(0.0).begin_text())
            .set_font(FONT, FONT_PT as f32)
            .set_text_matrix(matrix.map(|entry| ((entry * 1e6).round() / 1e6) as f32))
            .show(Str(&codes))
            .end_text();
    }
}

/// Writes the glyphs that `painter` used as the font `id`.
fn embed_font(pdf: &mut Pdf, id: Ref, next: &mut Ref, painter: &Painter) {
    let [descendant, descriptor, file, to_unicode] = [(); 4].map(|()| next.bump());
    let subset = subsetter::subset(font::data(), 0, &painter.glyphs);
    let subset = subset.expect("the built-in font is sound");
    // Six capitals tell this subset from those of a paper's other figures.
    let hash = Sha256::digest(&subset);
    let tag = hash[..6].iter().map(|byte| b'A' + byte % 26);
    let name: Vec<u8> = tag.chain(*b"+DejaVuSansCondensed").collect();
    pdf.type0_font(id)
        .base_font(Name(&name))
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(to_unicode);
    let glyphs = painter.glyphs.remapped_gids().map(GlyphId);
    pdf.cid_font(descendant)
        .subtype(CidFontType::Type2)
        .base_font(Name(&name))
        .system_info(GLYPHS_AS_NUMBERED)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"))
        .widths()
        .consecutive(0, glyphs.map(|glyph| 1e3 * font::advance_em(glyph) as f32));
    let scaled = |units: i16| 1e3 * f32::from(units) / f32::from(FACE.units_per_em());
    let hull = FACE.global_bounding_box();
    let [left, bottom, right, top] = [hull.x_min, hull.y_min, hull.x_max, hull.y_max].map(scaled);
    pdf.font_descriptor(descriptor)
        .name(Name(&name))
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(0.0)
        .ascent(scaled(FACE.ascender()))
        .descent(scaled(FACE.descender()))
        .cap_height(scaled(FACE.capital_height().unwrap_or(FACE.ascender())))
        .stem_v(80.0)
        .font_file2(file);
    pdf.stream(file, &compress_to_vec_zlib(&subset, 6))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), subset.len() as i32);
    let mut map = UnicodeCmap::new(Name(b"Custom"), GLYPHS_AS_NUMBERED);
    for (&code, &character) in &painter.characters {
        map.pair(code, character);
    }
    pdf.cmap(to_unicode, &map.finish());
}
