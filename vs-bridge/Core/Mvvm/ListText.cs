using System.Text.RegularExpressions;

namespace Shiftfind.Core.Mvvm;

/// <summary>Lists as they are typed into one text box.</summary>
public static class ListText
{
    private static readonly Regex CommaEntry = new("""\s*"(?<entry>[^"]*)"|(?<entry>[^,;\r\n]+)""");

    /// <summary>An entry that holds a comma or a semicolon is put in quotes.</summary>
    public static string JoinCommas(IEnumerable<string> entries) =>
        string.Join(", ", entries.Select(entry => entry.IndexOfAny([',', ';']) < 0 ? entry : $"\"{entry}\""));

    public static string[] SplitCommas(string text) => Tidy(CommaEntry.Matches(text).Cast<Match>().Select(match => match.Groups["entry"].Value));

    public static string JoinLines(IEnumerable<string> entries) => string.Join(Environment.NewLine, entries);

    public static string[] SplitLines(string text) => Tidy(text.Split('\r', '\n'));

    /// <summary>Drops outer spaces, and the quotes that Explorer's "Copy as path" adds.</summary>
    public static string Tidy(string entry) => entry.Trim().Trim('"');

    private static string[] Tidy(IEnumerable<string> entries) => [.. entries.Select(Tidy).Where(entry => entry.Length > 0)];
}
