namespace Shiftfind.Core.Search;

/// <summary>A form of query, shown while nothing is typed.</summary>
public sealed record Hint(string Example, string Meaning)
{
    public static IReadOnlyList<Hint> ForFiles { get; } =
    [
        new("OLTR", "initials"),
        new("cart index", "name and folder"),
        new("test*.cs", "wildcard"),
        new(".cs -.g.cs", "endings"),
        new(@"\src\ -\tests\", "folders"),
        new("a.cs:42", "line, or paste an error"),
    ];

    public static IReadOnlyList<Hint> ForText { get; } =
    [
        new("ext:cs,h", "file types"),
        new("file:*Tests.cs", "file names"),
        new("dir:src/api", "folder"),
        new("age:2d", "changed lately"),
        new("-ext:json", "leave out"),
        new("\"one\" \"two\"", "files with both"),
    ];
}
