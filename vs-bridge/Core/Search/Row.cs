using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Search;

/// <summary>A stretch of a row's title.</summary>
public sealed record Segment(string Text, bool IsMatch);

/// <summary>One result: a file, a line of text, or a recent solution.</summary>
public sealed class Row
{
    /// <summary>About as much of a preview as the dialog shows. When the first match ends later, the start is left out.</summary>
    private const int VisibleLength = 56;

    /// <summary>What is then kept before the match.</summary>
    private const int Lead = 32;

    private readonly int[][] highlights;

    private Row(string path, string title, int[][] highlights, string folder)
    {
        Path = path;
        Title = title;
        Folder = folder;
        this.highlights = highlights;
    }

    public string Path { get; }

    /// <summary>The name, or the preview of a line.</summary>
    public string Title { get; }

    public string Folder { get; }

    public ItemKind Kind { get; private init; }

    /// <summary>Where the caret goes.</summary>
    public Position? Position { get; private init; }

    /// <summary>For a line of text: its file's name and its number.</summary>
    public string? Source { get; private init; }

    public bool IsLine => Source is not null;

    public string SpokenName => string.Join(", ", new[] { Title, Source, Folder }.Where(part => !string.IsNullOrEmpty(part)));

    /// <summary>The title, cut at the edges of its matches.</summary>
    public IReadOnlyList<Segment> Segments
    {
        get
        {
            var segments = new List<Segment>();
            var at = IsLine && highlights.Length > 0 && highlights[0][1] > VisibleLength ? Math.Max(0, highlights[0][0] - Lead) : 0;
            if (at > 0)
            {
                segments.Add(new("…", false));
                at += at < Title.Length && char.IsLowSurrogate(Title[at]) ? 1 : 0;
            }

            foreach (var range in highlights)
            {
                TakeUpTo(range[0], isMatch: false);
                TakeUpTo(range[1], isMatch: true);
            }

            TakeUpTo(Title.Length, isMatch: false);
            return segments;

            void TakeUpTo(int end, bool isMatch)
            {
                end = Math.Min(end, Title.Length);
                if (end <= at)
                    return;
                segments.Add(new(new string([.. Title.Substring(at, end - at).Select(OnOneLine)]), isMatch));
                at = end;
            }
        }
    }

    /// <summary>Stays the same through a live update.</summary>
    internal (string Path, int? Line) Identity => (Path, IsLine ? Position?.Line : null);

    public static Row Of(FileItem file, Position? position) => new(file.Path, file.Name, file.Highlights, FolderOf(file.RelativePath)) { Position = position };

    public static Row Of(RecentItem recent) => new(recent.Path, recent.Name, recent.Highlights, FolderOf(recent.Path.Replace('\\', '/').TrimEnd('/'))) { Kind = recent.Kind };

    public static Row Of(TextHit hit) => new(hit.Path, hit.Preview, hit.Highlights, FolderOf(hit.RelativePath))
    {
        Position = new(hit.Line, hit.Column),
        Source = $"{hit.RelativePath.Substring(hit.RelativePath.LastIndexOf('/') + 1)}:{hit.Line}",
    };

    internal bool LooksLike(Row other) => (Path, Title, Folder, Position) == (other.Path, other.Title, other.Folder, other.Position)
        && highlights.SelectMany(range => range).SequenceEqual(other.highlights.SelectMany(range => range));

    private static char OnOneLine(char character) => char.IsControl(character) || character is '\u2028' or '\u2029' ? ' ' : character;

    private static string FolderOf(string path) =>
        path.Substring(0, Math.Max(0, path.LastIndexOf('/'))).Replace('/', System.IO.Path.DirectorySeparatorChar);
}
