/** A library that adds a style sheet must give it this, or the page's security policy refuses it. */
export const STYLE_NONCE = document.querySelector('meta[name=style-nonce]')?.getAttribute('content') ?? undefined;
