const PLAIN = /^[\w@%+:,./-][\w@%+=:,./-]*$/;
/** What a page or a terminal would not show, and so could not be copied. Tabs and line feeds can. */
const UNSEEN = /((?:(?![\t\n])[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Noncharacter_Code_Point}\u00a0])+)/u;

const inQuotes = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

function byPrintf(text: string): string {
  const bytes = Array.from(
    new TextEncoder().encode(text),
    (byte) => `\\${byte.toString(8).padStart(3, '0')}`,
  );
  return `"$(printf '${bytes.join('')}')"`;
}

/** A text as one word for a POSIX shell, quoted only where it must be. */
export function shellWord(text: string): string {
  if (PLAIN.test(text)) return text;
  const parts = text.split(UNSEEN).map((part, k) => (k % 2 === 1 ? byPrintf(part) : part && inQuotes(part)));
  return parts.join('') || "''";
}
