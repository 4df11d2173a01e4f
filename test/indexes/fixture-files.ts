const filler = (count) => Array.from({ length: count }, (_, line) => `int total${line % 50} = order;\n`).join('');

/** The tree that test/fixtures/index-1 describes, as C:\checkout. Its two segments hold one removed file. */
export const FIXTURE_FILES = {
  'src/Order.cs': 'class Order {}\r\n// Größe 订单\r\n',
  'src/Long.cs': `${filler(1500)}// the total of the order\n${filler(500)}`,
  // These hold every gram of that comment, so that finding it takes the signatures.
  ...Object.fromEntries(
    Array.from({ length: 12 }, (_, at) => [
      `src/Near${at}.cs`,
      `total on, all of it, if then, she order\n${filler(200)}`,
    ]),
  ),
  'app.rc': Buffer.from('\uFEFFGröße\r\n', 'utf16le'),
  'notes.txt': 'edited\n',
  'logo.bin': Buffer.of(1, 0, 0, 2, 0),
  'skipped.old': 'edited\n',
};
