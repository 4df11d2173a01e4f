const CONTROLS = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * Text from a file or its name, made safe for a terminal: a tab becomes a space, and other control and
 * direction-changing characters become U+FFFD. The length stays, so highlight ranges still hold.
 */
export function printable(text: string): string {
  return text.replace(CONTROLS, (control) => (control === '\t' ? ' ' : '\uFFFD'));
}

/** JSON that is safe for a terminal too: `JSON.stringify` leaves DEL and the C1 controls as they are. */
export function printableJson(value: unknown): string {
  const escape = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, 2).replace(CONTROLS, (control) => (control === '\n' ? control : escape(control)));
}
