using Shiftfind.Core.Engine;
using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Search;

public enum SearchTab
{
    Files,
    Text,
}

/// <summary>What the engine made of a query.</summary>
public sealed record Answer(IReadOnlyList<Row> Rows)
{
    public bool IsComplete { get; init; } = true;

    public bool IsTruncated { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public EngineException? Error { get; init; }
}

/// <summary>Everything that the user has set for a search.</summary>
public sealed record Query
{
    public SearchTab Tab { get; init; }

    public string Text { get; init; } = "";

    public bool MatchCase { get; init; }

    public bool WholeWord { get; init; }

    public bool Regex { get; init; }

    internal async Task<Answer> AskAsync(Session session, string? activeFile, bool wait, CancellationToken cancellationToken)
    {
        try
        {
            if (Tab == SearchTab.Text)
            {
                if (Text.Length == 0 || session.WorkspacePath is null)
                    return new([]);
                var text = await session.SendAsync(Methods.SearchText(Text, MatchCase, WholeWord, Regex), cancellationToken);
                return new([.. text.Hits.Select(Row.Of)]) { IsComplete = text.Complete, IsTruncated = text.Truncated, Warnings = text.Warnings };
            }

            if (session.WorkspacePath is null)
            {
                var recent = await session.SendAsync(Methods.SearchRecent(Text, session.Ide.ReadRecentEntries()), cancellationToken);
                return new([.. recent.Items.Select(Row.Of)]);
            }

            var files = await session.SendAsync(Methods.SearchFiles(Text, activeFile, wait), cancellationToken);
            return new([.. files.Items.Select(file => Row.Of(file, files.Location))]) { IsComplete = files.Complete };
        }
        catch (EngineException error)
        {
            return new([]) { Error = error };
        }
    }
}
