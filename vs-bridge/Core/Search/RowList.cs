using Shiftfind.Core.Mvvm;

namespace Shiftfind.Core.Search;

/// <summary>The rows and which of them are selected. It lives here, and not in the list box, since the focus stays in the query.</summary>
public sealed class RowList : ViewModel
{
    public const int PageSize = 10;

    private SortedSet<int> selected = [];
    private int anchor;

    /// <summary>The argument says whether to scroll to the cursor, which a live update must not do.</summary>
    public event Action<bool>? SelectionChanged;

    public IReadOnlyList<Row> Rows { get; private set => Set(ref field, value); } = [];

    /// <summary>The row that the arrow keys move from.</summary>
    public int Cursor { get; private set; }

    public Row? Current => Rows.ElementAtOrDefault(Cursor);

    public IReadOnlyList<Row> Selected => [.. selected.Select(index => Rows[index])];

    /// <summary>Whether the user has picked among these rows.</summary>
    public bool IsTouched { get; private set; }

    /// <summary>Shows the answer to a new query, with its best row selected.</summary>
    public void Reset(IReadOnlyList<Row> rows)
    {
        Rows = rows;
        (Cursor, anchor, IsTouched) = (0, 0, false);
        selected = rows.Count > 0 ? [0] : [];
        SelectionChanged?.Invoke(true);
    }

    /// <summary>Shows a newer answer to the same query. Selected rows stay selected, wherever they went.</summary>
    public void Update(IReadOnlyList<Row> rows)
    {
        if (rows.Count == Rows.Count && rows.Zip(Rows, (now, before) => now.LooksLike(before)).All(same => same))
            return;
        if (rows.Count == 0 || Rows.Count == 0)
        {
            Reset(rows);
            return;
        }

        var places = Enumerable.Range(0, rows.Count).ToLookup(index => rows[index].Identity);
        IEnumerable<int> Follow(int index) => places[Rows[index].Identity].Take(1);
        Cursor = Follow(Cursor).DefaultIfEmpty(Math.Min(Cursor, rows.Count - 1)).Single();
        anchor = Follow(anchor).DefaultIfEmpty(Cursor).Single();
        selected = [.. selected.SelectMany(Follow).DefaultIfEmpty(Cursor)];
        Rows = rows;
        SelectionChanged?.Invoke(false);
    }

    public void Move(int step, bool extend) => Select(Cursor + step, extend);

    /// <summary>Selects one row, or with <paramref name="extend"/> all from the last one so selected.</summary>
    public void Select(int index, bool extend)
    {
        if (Rows.Count == 0)
            return;
        Cursor = Math.Max(0, Math.Min(index, Rows.Count - 1));
        anchor = extend ? anchor : Cursor;
        selected = [.. Enumerable.Range(Math.Min(anchor, Cursor), Math.Abs(anchor - Cursor) + 1)];
        Touch();
    }

    public void Toggle(int index)
    {
        Cursor = anchor = index;
        if (!selected.Remove(index))
            selected.Add(index);
        Touch();
    }

    private void Touch()
    {
        IsTouched = true;
        SelectionChanged?.Invoke(true);
    }
}
