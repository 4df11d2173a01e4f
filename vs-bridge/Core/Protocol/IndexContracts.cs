namespace Shiftfind.Core.Protocol;

public enum IndexRole
{
    Listed,
    Primary,
    Secondary,
}

public sealed record Mapping(string From, string To);

/// <summary>What the user can set on an index.</summary>
public record IndexProperties
{
    public string Name { get; init; } = "";

    public string[] Roots { get; init; } = [];

    public string[] ExcludeList { get; init; } = [];

    public string[] IncludeList { get; init; } = [];

    public bool IgnoreGlobalExclusions { get; init; }

    public bool IgnoreGlobalInclusions { get; init; }

    public Mapping[] Mappings { get; init; } = [];

    public bool ReadOnly { get; init; }
}

public sealed record IndexInfo(string Id, string Location, string SizeText, string StateText, string? Problem, string[] Solutions, IndexRole Role) : IndexProperties;

public sealed record IndexList(IndexInfo[] Indexes);

public sealed record Outcome(string Summary);

public sealed record CheckReport(bool Ok, string[] Problems, bool CanRepair, string Summary);
