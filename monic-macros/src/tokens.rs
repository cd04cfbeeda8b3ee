//! Small searches and rewrites on tokens, which also see inside macro calls.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Attribute;

/// An identifier with its neighbours.
pub struct Word<'a> {
    pub ident: &'a Ident,
    pub before: &'a [TokenTree],
    pub after: &'a [TokenTree],
}

pub fn is_punct(token: Option<&TokenTree>, symbol: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == symbol)
}

impl Word<'_> {
    /// Whether it can name a local variable here, rather than a field, a path or a macro.
    pub fn is_variable(&self) -> bool {
        let back = |steps| self.before.iter().nth_back(steps);
        let member = is_punct(back(0), '.') && !is_punct(back(1), '.');
        let qualified = is_punct(back(0), ':') && is_punct(back(1), ':');
        let calls_macro = is_punct(self.after.first(), '!')
            && matches!(self.after.get(1), Some(TokenTree::Group(_)));
        !(member
            || qualified
            || calls_macro
            || is_punct(back(0), '\'')
            || is_punct(self.after.first(), ':'))
    }
}

/// Replaces each identifier for which `replace` has something.
pub fn rewrite(
    tokens: TokenStream,
    replace: &mut impl FnMut(Word) -> Option<TokenStream>,
) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let rewritten = trees.iter().enumerate().map(|(at, tree)| match tree {
        TokenTree::Group(group) => {
            let mut inner = Group::new(group.delimiter(), rewrite(group.stream(), replace));
            inner.set_span(group.span());
            inner.into_token_stream()
        }
        TokenTree::Ident(ident) => {
            replace(Word { ident, before: &trees[..at], after: &trees[at + 1..] })
                .unwrap_or_else(|| tree.to_token_stream())
        }
        _ => tree.to_token_stream(),
    });
    rewritten.collect()
}

/// The first identifier that `accept` takes.
pub fn find(tokens: impl ToTokens, mut accept: impl FnMut(&Word) -> bool) -> Option<Ident> {
    let mut found = None;
    rewrite(tokens.into_token_stream(), &mut |word| {
        if found.is_none() && accept(&word) {
            found = Some(word.ident.clone());
        }
        None
    });
    found
}

/// The first use of the variable `name`.
pub fn variable(tokens: impl ToTokens, name: &str) -> Option<Ident> {
    find(tokens, |word| word.ident == name && word.is_variable())
}

/// Makes every use of the variable `name` refer to `binding`, and leaves it where it stands.
pub fn rebind(tokens: TokenStream, name: &str, binding: &Ident) -> TokenStream {
    rewrite(tokens, &mut |word| {
        (word.ident == name && word.is_variable())
            .then(|| moved(binding, word.ident.span()).into_token_stream())
    })
}

/// `ident`, resolved as before but shown at `place`.
pub fn moved(ident: &Ident, place: Span) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(ident.span().located_at(place));
    ident
}

/// A span for generated code whose errors belong at `place`. Lints still see it as generated.
pub fn generated_at(place: Span) -> Span {
    Span::call_site().located_at(place)
}

/// The `#[cfg]`s among `attributes`, which code that names their item needs too.
pub fn cfgs(attributes: &[Attribute]) -> TokenStream {
    attributes
        .iter()
        .filter(|attribute| attribute.path().is_ident("cfg"))
        .map(ToTokens::to_token_stream)
        .collect()
}
