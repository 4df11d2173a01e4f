using Shiftfind.Core.Mvvm;
using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Indexes;

/// <summary>This machine's indexes, and what can be done to each.</summary>
public sealed class ManageIndexesViewModel(Session session) : FormViewModel
{
    private int listing;

    public string Filter
    {
        get;
        set
        {
            if (Set(ref field, value))
                session.Ui.Run("Filtering indexes", LoadAsync);
        }
    } = "";

    public IReadOnlyList<IndexRow> Rows { get; private set => Set(ref field, value); } = [];

    public IndexRow? Current
    {
        get;
        set
        {
            if (Set(ref field, value))
                Changed(nameof(HasCurrent), nameof(CanUse));
        }
    }

    public bool HasCurrent => Current is not null;

    public bool CanUse => session.WorkspacePath is not null && Current is { Info.Role: not IndexRole.Primary };

    /// <summary>What the last action came to.</summary>
    public string? Outcome { get; private set => Set(ref field, value); }

    public PromptViewModel Rename(IndexInfo index) => new("Rename Index", $"A new name for {index.Name}:", "_Rename", async name =>
        Outcome = $"Renamed to {(await session.SendAsync(Methods.RenameIndex(index.Id, name))).Name}.")
    {
        Value = index.Name,
    };

    public PromptViewModel Move(IndexInfo index) => new("Move Index", $"The folder to move {index.Name} to:", "_Move", async location =>
        Outcome = $"Moved to {(await session.SendAsync(Methods.MoveIndex(index.Id, location))).Location}.")
    {
        Value = index.Location,
        IsFolder = true,
    };

    public PromptViewModel Delete(IndexInfo index) => new("Delete Index", $"Delete the index {index.Name}? The files that it covers are not touched.", "_Delete", async _ =>
        Outcome = (await session.SendAsync(Methods.DeleteIndex(index.Id))).Summary);

    public PromptViewModel Recreate(IndexInfo index) => new("Recreate Index", $"Build {index.Name} anew? That starts now if it is in use, else when it is next opened.", "_Recreate", async _ =>
    {
        await session.SendAsync(Methods.RecreateIndex(index.Id));
        Outcome = $"{index.Name} is marked for recreation.";
    });

    public Task<bool> UseAsync(IndexInfo index) => TryAsync(async () =>
    {
        await session.SendAsync(Methods.OpenIndex(index.Id, IndexRole.Primary));
        Outcome = $"The open solution now uses {index.Name}.";
        await OnLoadAsync();
    });

    public Task<bool> CheckAsync(IndexInfo index) => TryAsync(async () =>
    {
        Outcome = null;
        var report = await session.SendAsync(Methods.CheckIndex(index.Id));
        var advice = report is { Ok: false, CanRepair: true } ? "Recreate mends it." : "";
        Outcome = string.Join(" ", [report.Summary, .. report.Problems.Take(3), advice]).Trim();
    });

    protected override async Task OnLoadAsync()
    {
        var mine = ++listing;
        var list = await session.SendAsync(Methods.ListIndexes(Filter));
        if (mine != listing)
            return;

        var currentId = Current?.Info.Id;
        Rows = [.. list.Indexes.Select(index => new IndexRow(index))];
        Current = Rows.FirstOrDefault(row => row.Info.Id == currentId) ?? Rows.ElementAtOrDefault(0);
    }
}
