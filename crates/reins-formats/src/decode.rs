//! From bytes to text with plain line ends and plain spaces.
//!
//! The encoding is the one that the file marks, and UTF-8 otherwise. We never guess a code page.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{ReadError, Span, quoted};

pub(crate) fn decode<'a>(bytes: &'a [u8], name: &str) -> Result<Cow<'a, str>, ReadError> {
    let refuse = |text: &str, offset, cause: String| {
        ReadError::new(name, text, Span::at(offset).fault(cause))
    };
    let (encoding, bytes) = encoding_of(bytes).map_err(|cause| refuse("", 0, cause))?;
    let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) else {
        let valid = normalize(valid_prefix(encoding, bytes).into());
        let cause = format!("this is not valid {}; save the file as UTF-8", encoding.name());
        return Err(refuse(&valid, valid.len(), cause));
    };
    if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~' | b'\n' | b'\t')) {
        return Ok(text);
    }
    let text = normalize(text);
    match text.char_indices().find(|&(_, c)| c.is_control() && c != '\n' && c != '\t') {
        Some((offset, c)) => {
            let cause = format!("unexpected control character U+{:04X}", u32::from(c));
            Err(refuse(&text[..offset], offset, cause))
        }
        None => Ok(text),
    }
}

/// The encoding, and the bytes after the byte-order mark.
fn encoding_of(bytes: &[u8]) -> Result<(&'static Encoding, &[u8]), String> {
    if let [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] = bytes {
        return Err("UTF-32 is not supported; save the file as UTF-8".to_owned());
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return Ok((encoding, &bytes[mark..]));
    }
    let encoding = match (bytes, declared_encoding(bytes)) {
        ([1..=127, 0, _, 0, ..], _) => UTF_16LE,
        ([0, 1..=127, 0, _, ..], _) => UTF_16BE,
        // A declaration that reads as ASCII is not in UTF-16, whatever it claims.
        (_, Some(label)) => Encoding::for_label_no_replacement(label.as_bytes())
            .ok_or_else(|| format!("unknown encoding {}", quoted(&label)))?
            .output_encoding(),
        _ => UTF_8,
    };
    Ok((encoding, bytes))
}

fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let bytes = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let (_, value) = head.split_once("?>")?.0.split_once("encoding")?;
    value.split(['"', '\'']).nth(1).map(str::to_owned)
}

fn valid_prefix(encoding: &'static Encoding, mut bytes: &[u8]) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    loop {
        text.reserve(4096);
        match decoder.decode_to_string_without_replacement(bytes, &mut text, true) {
            (DecoderResult::OutputFull, read) => bytes = &bytes[read..],
            _ => return text,
        }
    }
}

/// Characters that editors leave behind and that nobody sees.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

fn normalize(text: Cow<'_, str>) -> Cow<'_, str> {
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1a}').replace("\r\n", "\n");
    let plain = text.chars().filter(|&c| !is_invisible(c)).map(|c| match c {
        '\r' | '\n' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
        c if c.is_whitespace() && c != '\t' => ' ',
        c => c,
    });
    Cow::Owned(plain.collect())
}
