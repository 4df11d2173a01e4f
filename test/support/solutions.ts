/** A solution file that names `projects`. */
export function sln(...projects) {
  const lines = projects.flatMap((project) => [
    `Project("{9A19103F-16F7-4668-BE54-9A1E7A4F7556}") = "P", "${project}", "{1}"`,
    'EndProject',
  ]);
  return [
    '',
    'Microsoft Visual Studio Solution File, Format Version 12.00',
    '# Visual Studio Version 17',
    ...lines,
    '',
  ].join('\r\n');
}
