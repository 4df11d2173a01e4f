namespace Shiftfind.Core.Protocol;

public enum TextState
{
    Ask,
    NoIndex,
    Scanning,
    Indexing,
    UpToDate,
    ReadOnly,
    Error,
}

public sealed record TextHit(string Path, string RelativePath, int Line, int Column, string Preview, int[][] Highlights);

public sealed record TextResults(TextHit[] Hits, bool Complete, bool Truncated, string[] Warnings);

public sealed record SelectionQuery(string Query);

public sealed record IndexStatus(string Id, string Name, TextState State, bool OfferReadOnly);

public sealed record IndexProposal(string Message, string Name, string[] Roots, string? Location);

public sealed record TextStatus(
    TextState State,
    string Label,
    string Tooltip,
    string? Notice,
    string[] Warnings,
    IndexProposal? Proposal,
    IndexStatus? Primary,
    IndexStatus[] Secondaries);

public sealed record SkippedFile(string Path, string Detail);

public sealed record SkippedCounts(int TooLarge, int Unreadable, int Binary);

public sealed record SkippedFiles(SkippedFile[] Files, SkippedCounts Counts);
