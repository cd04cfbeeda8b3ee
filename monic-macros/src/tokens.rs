//! Small searches and rewrites on tokens, which also see inside macro calls. They know nothing of
//! scopes; `variables` does.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// An identifier, with its neighbours inside the same brackets.
pub struct Word<'a> {
    pub ident: &'a Ident,
    pub before: &'a [TokenTree],
    pub after: &'a [TokenTree],
    /// The identifier just before those brackets, as `f` in `f(word)`.
    pub callee: Option<&'a Ident>,
}

impl Word<'_> {
    /// Whether the symbols just before it are `symbols`.
    pub fn follows(&self, symbols: &str) -> bool {
        let mut before = self.before.iter().rev();
        symbols.chars().rev().all(|symbol| is_punct(before.next(), symbol))
    }

    /// Whether the next token is `symbol`.
    pub fn precedes(&self, symbol: char) -> bool {
        is_punct(self.after.first(), symbol)
    }

    pub fn is_macro_name(&self) -> bool {
        self.precedes('!') && matches!(self.after.get(1), Some(TokenTree::Group(_)))
    }

    /// Whether it can name a local variable here, rather than a field, a path or a macro.
    pub fn is_variable(&self) -> bool {
        let is_member = self.follows(".") && !self.follows("..");
        let is_in_path = self.follows("::") || self.precedes(':');
        let is_lifetime = self.follows("'");
        !(is_member || is_in_path || is_lifetime || self.is_macro_name())
    }
}

pub fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

/// Replaces each identifier for which `replace` has something.
pub fn rewrite(
    tokens: TokenStream,
    replace: &mut impl FnMut(&Word) -> Option<TokenStream>,
) -> TokenStream {
    rewrite_inside(tokens, None, replace)
}

fn rewrite_inside(
    tokens: TokenStream,
    callee: Option<&Ident>,
    replace: &mut dyn FnMut(&Word) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut output = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        let before = &trees[..at];
        match tree {
            TokenTree::Group(group) => {
                let inside = rewrite_inside(group.stream(), last_ident(before), replace);
                let mut rewritten = Group::new(group.delimiter(), inside);
                rewritten.set_span(group.span());
                rewritten.to_tokens(&mut output);
            }
            TokenTree::Ident(ident) => {
                match replace(&Word { ident, before, after: &trees[at + 1..], callee }) {
                    Some(replacement) => output.extend(replacement),
                    None => ident.to_tokens(&mut output),
                }
            }
            _ => tree.to_tokens(&mut output),
        }
    }
    output
}

fn last_ident(trees: &[TokenTree]) -> Option<&Ident> {
    match trees.last() {
        Some(TokenTree::Ident(ident)) => Some(ident),
        _ => None,
    }
}

pub fn for_each_word(tokens: impl ToTokens, mut visit: impl FnMut(&Word)) {
    rewrite(tokens.into_token_stream(), &mut |word| {
        visit(word);
        None
    });
}

/// Whether `accept` takes some identifier.
pub fn any_word(tokens: impl ToTokens, accept: impl Fn(&Word) -> bool) -> bool {
    let mut found = false;
    for_each_word(tokens, |word| found = found || accept(word));
    found
}

/// Whether the identifier or keyword `name` occurs.
pub fn mentions(tokens: impl ToTokens, name: &str) -> bool {
    any_word(tokens, |word| word.ident == name)
}

/// Whether `symbol` occurs outside of literals.
pub fn has_punct(tokens: impl ToTokens, symbol: char) -> bool {
    tokens.into_token_stream().into_iter().any(|tree| match &tree {
        TokenTree::Group(group) => has_punct(group.stream(), symbol),
        _ => is_punct(Some(&tree), symbol),
    })
}

/// Whether a variable of that name is used.
pub fn uses(tokens: impl ToTokens, variable: &Ident) -> bool {
    any_word(tokens, |word| word.ident == variable && word.is_variable())
}

/// Makes every use of the variable `name` refer to `binding`, and leaves it where it stands.
pub fn rebind(tokens: TokenStream, name: &str, binding: &Ident) -> TokenStream {
    rewrite(tokens, &mut |word| {
        if word.ident == name && word.is_variable() {
            Some(shown_at(binding, word.ident.span()).into_token_stream())
        } else {
            None
        }
    })
}

/// Whether both are written alike.
pub fn same_spelling(a: impl ToTokens, b: impl ToTokens) -> bool {
    a.into_token_stream().to_string() == b.into_token_stream().to_string()
}

/// `ident`, resolved as before but shown at `place`.
pub fn shown_at(ident: &Ident, place: Span) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(ident.span().located_at(place));
    ident
}

/// Like [`shown_at`], for every token.
pub fn all_shown_at(tokens: TokenStream, place: Span) -> TokenStream {
    let mut output = TokenStream::new();
    for mut tree in tokens {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), all_shown_at(group.stream(), place)).into();
        }
        tree.set_span(tree.span().located_at(place));
        output.extend([tree]);
    }
    output
}

/// A span for generated code whose errors belong at `place`. Lints still see it as generated.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// A variable that the user's code cannot see. It could still collide with a constant of theirs,
/// which hygiene does not hide, so `name` starts with `__`.
pub fn hidden_variable(name: &str) -> Ident {
    debug_assert!(name.starts_with("__"));
    Ident::new(name, Span::mixed_site())
}

/// Whether a type is written as a number, a `bool` or a `char`.
pub fn is_primitive(ty: &syn::Type) -> bool {
    const PLAIN: [&str; 16] = [
        "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16",
        "u32", "u64", "u128", "usize",
    ];
    matches!(ty, syn::Type::Path(ty) if PLAIN.iter().any(|name| ty.path.is_ident(name)))
}
