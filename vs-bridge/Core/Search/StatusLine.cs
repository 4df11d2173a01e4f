using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Search;

/// <summary>The words under the list.</summary>
/// <param name="Text">Counts and state.</param>
/// <param name="Tooltip">For text, the counts of every index.</param>
/// <param name="Warning">Why the rows may not be all there is.</param>
public sealed record StatusLine(string Text, string? Tooltip, string? Warning)
{
    internal static StatusLine Of(Session session, Query query, Answer? answer)
    {
        if (session.Fault is not null)
            return new("Not searching", null, null);
        if (session.WorkspacePath is null)
            return new(query.Tab == SearchTab.Files ? "Recent solutions and folders" : "No solution or folder is open", null, null);
        return query.Tab == SearchTab.Files ? OfFiles(session.Files) : OfText(session.Text, query, answer);
    }

    private static StatusLine OfFiles(WorkspaceStatus? status) => status is null
        ? new("Starting…", null, null)
        : new(Count(status.FileCount, "file") + (status.Complete ? "" : ", scanning…"), null, Sentences(status.Warnings));

    private static StatusLine OfText(TextStatus? status, Query query, Answer? answer)
    {
        if (status is null)
            return new("Starting…", null, null);

        // With no index, the question that fills the tab says it all.
        if (status.Proposal is not null && status.Secondaries.Length == 0)
            return new(status.Label, status.Tooltip, Sentences(status.Warnings));

        var text = status.Label;
        if (query.Text.Length > 0 && answer is { Error: null })
        {
            var files = answer.Rows.Select(row => row.Path).Distinct().Count();
            text = $"{(answer.IsTruncated ? "First " : "")}{Count(answer.Rows.Count, "line")} in {Count(files, "file")}  ·  {text}";
        }

        var notice = status.State is TextState.Scanning or TextState.Indexing ? status.Notice : null;
        return new(text, $"{status.Tooltip}\n{status.Notice}".Trim(), Sentences([.. answer?.Warnings ?? [], .. status.Warnings, notice]));
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string? Sentences(IEnumerable<string?> sentences) => string.Join(" ", sentences.OfType<string>().Distinct()) is { Length: > 0 } text ? text : null;
}
