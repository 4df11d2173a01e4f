using Shiftfind.Core.Mvvm;
using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Indexes;

/// <summary>An index in a list.</summary>
public sealed class IndexRow(IndexInfo info) : ViewModel
{
    public IndexInfo Info => info;

    public bool IsChecked
    {
        get;
        set
        {
            if (Set(ref field, value))
                Changed(nameof(CheckedText));
        }
    } = info.Role == IndexRole.Secondary;

    /// <summary>For screen readers, whose focus is on the row and not on its check box.</summary>
    public string CheckedText => IsChecked ? "Searched too" : "";

    public string Solutions => string.Join(", ", info.Solutions.Select(path => path.TrimEnd('\\', '/').Split('\\', '/').Last()));

    public string SpokenName => string.Join(", ", new[] { info.Name, info.Location, info.SizeText, info.StateText, Solutions }.Where(part => part.Length > 0));

    /// <summary>What the columns may cut short.</summary>
    public string Details => string.Join("\n", new[] { info.Problem, $"Stored in {info.Location}" }.OfType<string>()
        .Concat(info.Roots.Select(root => $"Covers {root}"))
        .Concat(info.Solutions.Select(solution => $"Used by {solution}")));
}
