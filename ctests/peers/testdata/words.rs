// Counts words, to bring in iterators, closures, maps and formatting from the standard library.
use std::collections::{BTreeMap, HashMap};
use std::io::Read;

fn main() {
    let mut text = String::new();
    std::io::stdin().read_to_string(&mut text).expect("no text");
    let mut counts = HashMap::new();
    for word in text.split_whitespace().map(str::to_lowercase) {
        *counts.entry(word).or_insert(0u32) += 1;
    }
    let sorted: BTreeMap<_, _> = counts.iter().filter(|(_, count)| **count > 1).collect();
    println!("{sorted:#?}");
}
