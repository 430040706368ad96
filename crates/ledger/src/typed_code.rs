//! Codes that people copy from paper: Crockford's base 32 in groups of four, ending in a checksum.

use zeroize::Zeroizing;

use crate::crypto;

const ALPHABET: &[u8; 32] = b"0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const CHECKSUM_CHARACTERS: usize = 4;

/// `bytes` has a multiple of five bytes, so that no character is half used.
pub fn write(purpose: &str, bytes: &[u8]) -> String {
    let mut characters = encode(bytes);
    characters.extend(&encode(&crypto::hash(purpose, &[bytes]).0[..5])[..CHECKSUM_CHARACTERS]);
    let groups: Vec<String> = characters.chunks(4).map(|group| group.iter().collect()).collect();
    groups.join("-")
}

/// Case, spaces, dashes and the usual look-alikes do not matter. Nothing for any other slip.
pub fn read<const N: usize>(purpose: &str, text: &str) -> Option<Zeroizing<[u8; N]>> {
    let typed: Zeroizing<String> = Zeroizing::new(
        text.chars()
            .filter(|character| character.is_alphanumeric())
            .map(|character| match character.to_ascii_uppercase() {
                'O' => '0',
                'I' | 'L' => '1',
                other => other,
            })
            .collect(),
    );
    let mut bytes = Zeroizing::new([0; N]);
    for (five, eight) in bytes.chunks_mut(5).zip(typed.as_bytes().chunks_exact(8)) {
        let digit = |character: &u8| ALPHABET.iter().position(|known| known == character);
        let number = eight.iter().try_fold(0, |number: u64, character| Some(number << 5 | digit(character)? as u64))?;
        five.copy_from_slice(&number.to_be_bytes()[3..]);
    }
    (write(purpose, bytes.as_ref()).replace('-', "") == *typed).then_some(bytes)
}

fn encode(bytes: &[u8]) -> Vec<char> {
    let eight_characters = |five: &[u8]| {
        let number = five.iter().fold(0, |number: u64, byte| number << 8 | u64::from(*byte));
        (0..8).rev().map(move |place| char::from(ALPHABET[(number >> (5 * place)) as usize & 31]))
    };
    bytes.chunks(5).flat_map(eight_characters).collect()
}
