//! Fast comparisons of the ends of two slices.

/// Elements compared at a time: wide enough for the compiler to use vector instructions.
const CHUNK: usize = 16;

/// With no early exit this becomes a few vector instructions, where `==` would call `memcmp`.
fn are_equal<T: Eq>((a, b): &(&[T; CHUNK], &[T; CHUNK])) -> bool {
    a.iter().zip(*b).fold(true, |equal, (x, y)| equal & (x == y))
}

pub(crate) fn common_prefix<T: Eq>(a: &[T], b: &[T]) -> usize {
    let chunks = a.as_chunks::<CHUNK>().0.iter().zip(b.as_chunks::<CHUNK>().0);
    let whole = chunks.take_while(are_equal).count() * CHUNK;
    whole + a[whole..].iter().zip(&b[whole..]).take_while(|(x, y)| x == y).count()
}

pub(crate) fn common_suffix<T: Eq>(a: &[T], b: &[T]) -> usize {
    let chunks = a.as_rchunks::<CHUNK>().1.iter().rev().zip(b.as_rchunks::<CHUNK>().1.iter().rev());
    let whole = chunks.take_while(are_equal).count() * CHUNK;
    let rest = a[..a.len() - whole].iter().rev().zip(b[..b.len() - whole].iter().rev());
    whole + rest.take_while(|(x, y)| x == y).count()
}

/// The lengths of the common prefix, and of the common suffix of what follows it.
pub(crate) fn common_ends<T: Eq>(a: &[T], b: &[T]) -> (usize, usize) {
    let prefix = common_prefix(a, b);
    (prefix, common_suffix(&a[prefix..], &b[prefix..]))
}
