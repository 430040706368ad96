//! Source documents as pictures. A page is always drawn afresh, so nothing but its pixels is ever shown or released.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use hayro::{PixmapSettings, RenderCache};
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, Rgb, RgbImage};

pub const LARGEST_FILE: usize = 20 << 20;
const MOST_PAGES: usize = 500;
const MOST_PIXEL_BYTES: u64 = 400 << 20;
/// Enough to read handwriting on a whole page.
const LONGEST_SIDE: u32 = 1800;
const QUALITY: u8 = 85;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum PictureError {
    #[error("it is not a PDF, a JPEG or a PNG")]
    Unknown,
    #[error("it is damaged, or cut short")]
    Damaged,
    #[error("it is protected by a password. Print it to a new PDF first")]
    Protected,
    #[error("it is over the limit of {} MB", LARGEST_FILE >> 20)]
    TooLarge,
    #[error("it has over {MOST_PAGES} pages, or too many pixels")]
    TooMuch,
    #[error("it has no page {0}")]
    NoSuchPage(u32),
}

/// A part of a page, in fractions of its width and height.
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

pub struct Page {
    pixels: RgbImage,
    /// How many the document has.
    pub of: u32,
}

impl Page {
    /// Pages count from 1. The kind of file is told from its content.
    pub fn read(file: &[u8], number: u32) -> Result<Page, PictureError> {
        if file.len() > LARGEST_FILE {
            return Err(PictureError::TooLarge);
        }
        let is_pdf = file.windows(5).take(1024).any(|bytes| bytes == b"%PDF-");
        let read = || match image::guess_format(file) {
            Ok(format @ (ImageFormat::Jpeg | ImageFormat::Png)) if number == 1 => scan(file, format),
            Ok(ImageFormat::Jpeg | ImageFormat::Png) => Err(PictureError::NoSuchPage(number)),
            _ if is_pdf => pdf_page(file, number),
            _ => Err(PictureError::Unknown),
        };
        // The decoders are other people's, and a file is anyone's.
        catch_unwind(AssertUnwindSafe(read)).unwrap_or(Err(PictureError::Damaged))
    }

    /// Each area is rounded outwards.
    pub fn black_out(&mut self, Area { left, top, width, height }: &Area) {
        let span = |start: f64, length: f64, whole: u32| {
            let (start, end) = (start.min(start + length), start.max(start + length));
            (start * f64::from(whole)).floor() as u32..((end * f64::from(whole)).ceil() as u32).min(whole)
        };
        for y in span(*top, *height, self.pixels.height()) {
            span(*left, *width, self.pixels.width()).for_each(|x| self.pixels.put_pixel(x, y, Rgb([0; 3])));
        }
    }

    pub fn jpeg(&self) -> Result<Vec<u8>, PictureError> {
        let mut jpeg = Vec::new();
        JpegEncoder::new_with_quality(&mut jpeg, QUALITY).encode_image(&self.pixels)?;
        Ok(jpeg)
    }
}

/// For a file that has been read.
pub fn extension(file: &[u8]) -> &'static str {
    match image::guess_format(file) {
        Ok(ImageFormat::Jpeg) => "jpg",
        Ok(ImageFormat::Png) => "png",
        _ => "pdf",
    }
}

impl From<ImageError> for PictureError {
    fn from(error: ImageError) -> Self {
        if matches!(error, ImageError::Limits(_)) { PictureError::TooMuch } else { PictureError::Damaged }
    }
}

fn scan(file: &[u8], format: ImageFormat) -> Result<Page, PictureError> {
    // The decoder would fill the missing part of a JPEG with grey. A thumbnail has an end of its own, before the last scan.
    let last = |marker: [u8; 2]| file.windows(2).rposition(|bytes| bytes == marker);
    if format == ImageFormat::Jpeg && last([0xff, 0xd9]) < last([0xff, 0xda]) {
        return Err(PictureError::Damaged);
    }
    let mut decoder = ImageReader::with_format(Cursor::new(file), format).into_decoder()?;
    if decoder.total_bytes() > MOST_PIXEL_BYTES {
        return Err(PictureError::TooMuch);
    }
    decoder.set_limits(Limits::default())?;
    let (orientation, mut picture) = (decoder.orientation()?, DynamicImage::from_decoder(decoder)?);
    if picture.width().max(picture.height()) > LONGEST_SIDE {
        picture = picture.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    picture.apply_orientation(orientation);
    let picture = picture.into_rgba8();
    // What is transparent goes white, and takes with it whatever colour it hid.
    let pixels = RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u32::from);
        Rgb([red, green, blue].map(|level| ((level * alpha + 255 * (255 - alpha)) / 255) as u8))
    });
    Ok(Page { pixels, of: 1 })
}

fn pdf_page(file: &[u8], number: u32) -> Result<Page, PictureError> {
    // The parser would mend a file that is cut short, and drop its last pages unseen.
    if !file.windows(5).rev().take(4096).any(|bytes| bytes == b"%%EOF") {
        return Err(PictureError::Damaged);
    }
    let pdf = Pdf::new(file.to_vec()).map_err(|error| match error {
        LoadPdfError::Decryption(_) => PictureError::Protected,
        LoadPdfError::Invalid => PictureError::Damaged,
    })?;
    let page = match (pdf.pages().len(), pdf.pages().get((number as usize).wrapping_sub(1))) {
        (0, _) => return Err(PictureError::Damaged),
        (many, _) if many > MOST_PAGES => return Err(PictureError::TooMuch),
        (_, page) => page.ok_or(PictureError::NoSuchPage(number))?,
    };
    let (width, height) = page.render_dimensions();
    let scale = LONGEST_SIDE as f32 / width.max(height);
    let settings = PixmapSettings { x_scale: scale, y_scale: scale, bg_color: WHITE };
    let drawn = hayro::render(page, &RenderCache::new(), &Default::default(), &Default::default(), &settings);
    let levels = drawn.data().iter().flat_map(|pixel| [pixel.r, pixel.g, pixel.b]).collect();
    let pixels = RgbImage::from_raw(drawn.width().into(), drawn.height().into(), levels).filter(|it| !it.is_empty());
    Ok(Page { pixels: pixels.ok_or(PictureError::Damaged)?, of: pdf.pages().len() as u32 })
}
