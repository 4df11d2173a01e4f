using Shiftfind.Core.Engine;
using Shiftfind.Core.Ide;
using Shiftfind.Core.Indexes;
using Shiftfind.Core.Mvvm;
using Shiftfind.Core.Protocol;

namespace Shiftfind.Core.Search;

/// <summary>The Files and Text tabs, in the dialog or in the tool window.</summary>
public sealed class SearchViewModel(Session session) : ViewModel, IDisposable
{
    /// <summary>No query needs more of a selection than this.</summary>
    private const int LongestSeed = 4096;

    private readonly List<(int Step, bool Extend)> earlyMoves = [];
    private LiveSearch? search;
    private string otherTabText = "";
    private string? activeFile;
    private string? actionProblem;
    private bool isOpening;

    /// <summary>The query was filled in for the user, so typing should replace it.</summary>
    public event Action? Prefilled;

    public Session Session => session;

    public RowList List { get; } = new();

    public IndexQuestion Question { get; } = new(session);

    public Reachability Reachability { get; init; } = Reachability.OnDisk;

    /// <summary>Gets the view out of the way, and then runs the action. The dialog closes; the tool window stays.</summary>
    public Action<Action> Leave { get; set; } = then => then();

    public Query Query
    {
        get;
        set
        {
            if (Set(ref field, value) && search is not null)
                Search();
        }
    } = new();

    public string Text { get => Query.Text; set => Query = Query with { Text = value }; }

    public bool MatchCase { get => Query.MatchCase; set => Query = Query with { MatchCase = value }; }

    public bool WholeWord { get => Query.WholeWord; set => Query = Query with { WholeWord = value }; }

    public bool Regex { get => Query.Regex; set => Query = Query with { Regex = value }; }

    /// <summary>Each tab keeps its own text. One that has none takes over the other's.</summary>
    public SearchTab Tab
    {
        get => Query.Tab;
        set
        {
            if (value == Tab)
                return;
            var text = otherTabText.Length > 0 ? otherTabText : Text;
            otherTabText = Text;
            List.Reset([]);
            Query = Query with { Tab = value, Text = text };
            Prefilled?.Invoke();
        }
    }

    public bool IsText => Tab == SearchTab.Text;

    public bool HasWorkspace => session.WorkspacePath is not null;

    public bool HasIndex => session.Text?.Primary is not null;

    public string Placeholder => IsText ? "Search text" : HasWorkspace ? "Search files by name" : "Search recent solutions and folders";

    public IReadOnlyList<Hint> Hints => Text.Length > 0 || !HasWorkspace || IsAsking ? [] : IsText ? Hint.ForText : Hint.ForFiles;

    public string KeyTips => !HasWorkspace || IsAsking ? "" : $"Ctrl+Enter opens and stays  ·  Tab searches {(IsText ? "files" : "text")}";

    public StatusLine Status => StatusLine.Of(session, Query, search?.Answer);

    /// <summary>A fault, a refused query, or why the last action failed.</summary>
    public string? Problem => session.Fault ?? actionProblem ?? search?.Answer?.Error?.Message;

    /// <summary>False for a refused query, on which the log has nothing to add.</summary>
    public bool IsProblemLogged => (session.Fault ?? actionProblem) is not null || search?.Answer?.Error is { IsOutage: true };

    /// <summary>Whether the Text tab asks about an index, in place of its rows.</summary>
    public bool IsAsking => IsText && session is { Fault: null, Text.Proposal: not null } && List.Rows.Count == 0;

    /// <summary>An index that cannot be written from here, and could be used read-only.</summary>
    public IndexStatus? Unwritable => IsText && session.Text is { } text ? text.Secondaries.Prepend(text.Primary).FirstOrDefault(index => index is { OfferReadOnly: true }) : null;

    /// <summary>What stands in place of an empty list.</summary>
    public string? EmptyText => (search?.Answer, Text.Length) switch
    {
        _ when IsAsking || Problem is not null => null,
        (null or { Rows.Count: > 0 }, _) => null,
        _ when IsText && !HasWorkspace => "Open a solution or a folder to search its text.",
        (_, 0) => IsText ? null : HasWorkspace ? "The files that you open most will be listed here." : "No recent solutions or folders.",
        ({ IsComplete: false }, _) => "Nothing found so far.",
        _ => "Nothing found.",
    };

    /// <summary>Starts searching, and keeps the rows live until <see cref="Dispose"/>. It may be started again after that.</summary>
    public void Start()
    {
        if (search is not null)
            return;
        CatchUp();
        session.FilesChanged += OnFilesChanged;
        session.TextChanged += OnTextChanged;
        Search();
    }

    /// <summary>Takes in what happened in the IDE while the focus was elsewhere.</summary>
    public void CatchUp()
    {
        session.FollowWorkspace();
        session.Ui.Log.Guard("Reading the active file", () => activeFile = session.Ide.ActiveFile);
        if (IsText)
            session.SyncDocuments();
    }

    /// <summary>Fills the Text tab from the editor's selection, unless the user gets there first.</summary>
    public async Task SeedAsync()
    {
        var selection = session.Ide.SelectedText;
        if (string.IsNullOrWhiteSpace(selection) || !HasWorkspace)
            return;

        var seed = await session.SendAsync(Methods.QueryFor(selection.Substring(0, Math.Min(selection.Length, LongestSeed)), Regex));
        if (!IsText && otherTabText.Length == 0)
        {
            otherTabText = seed.Query;
        }
        else if (IsText && Text.Length == 0)
        {
            Text = seed.Query;
            Prefilled?.Invoke();
        }
    }

    /// <summary>Moves the selection. Keys pressed ahead of the answer apply to that answer, not to the rows it replaces.</summary>
    public void Move(int step, bool extend)
    {
        if (search is { Answer: null })
            earlyMoves.Add((step, extend));
        else
            List.Move(step, extend);
    }

    /// <summary>Opens the selected rows of the answer to the present query, waiting for it if need be. A new query calls that off.</summary>
    public async Task OpenAsync(bool stay)
    {
        if (search is not { } asked || isOpening)
            return;

        var sawRows = asked.Answer is { Rows.Count: > 0 };
        await asked.Answered;
        if (!sawRows && !IsText && asked.Answer is { IsComplete: false })
            await asked.CompleteAsync();
        if (!asked.IsSuperseded)
            await OpenShownAsync(stay);
    }

    /// <summary>Opens the rows that are selected on screen.</summary>
    public async Task OpenShownAsync(bool stay)
    {
        if (isOpening || List.Selected is not { Count: > 0 } selected)
            return;

        // Only one solution can be open, and it replaces everything on show.
        var isWorkspace = selected[0].Kind != ItemKind.File;
        var rows = isWorkspace ? [selected[0]] : selected;
        var query = IsText ? null : Text;
        isOpening = true;
        var problems = await Task.WhenAll(rows.Select(row => Reachability.FindProblemAsync(row.Path)));
        isOpening = false;
        if (search is null)
            return;

        var present = rows.Where((_, index) => problems[index] is null).ToList();
        var problem = problems.FirstOrDefault(found => found is not null);
        if (problem is null && (isWorkspace || !stay))
            Leave(() => HandOver(present, query, takeFocus: true, message => session.Ide.ShowInfoBar(new InfoBar($"Shiftfind: {message}"))));
        else
            HandOver(present, query, takeFocus: false, Report);
        if (problem is not null)
            Report(problem);
    }

    /// <summary>Scans again. For text, <paramref name="all"/> reads every file, and not only those whose time or size changed.</summary>
    public async Task RefreshAsync(bool all)
    {
        session.FollowWorkspace();
        if (HasIndex && (IsText || all))
            await session.SendAsync(Methods.RefreshText(all));
        else if (HasWorkspace)
            await session.SendAsync(Methods.RefreshWorkspace());
        search?.Refresh();
    }

    public Task UseReadOnlyAsync() => session.SendAsync(Methods.SetIndex(new { index = Unwritable?.Id, readOnly = true }));

    /// <summary>"Not now", which leads back to the tab that works without an index.</summary>
    public async Task DeclineIndexAsync()
    {
        await Question.DeclineAsync();
        Tab = SearchTab.Files;
    }

    public void OpenLog() => Leave(() => session.Ui.Log.Guard("Opening the log", () => session.Ide.OpenFile(session.Ui.Log.FilePath, new Position(int.MaxValue, null), takeFocus: true)));

    /// <summary>Makes pasted lines fit the query box. Text is found a line at a time, while a path may be on any line.</summary>
    public string OnOneLine(string pasted)
    {
        var lines = pasted.Split('\r', '\n').Select(line => line.Trim()).Where(line => line.Length > 0);
        return string.Join(" ", IsText ? lines.Take(1) : lines);
    }

    /// <summary>Runs an action of the user's, and shows a refusal as the <see cref="Problem"/>.</summary>
    public async Task TryAsync(Func<Task> action)
    {
        actionProblem = null;
        try
        {
            await action();
            ShowState();
        }
        catch (EngineException error)
        {
            Report(error.Message);
        }
    }

    public void Report(string problem)
    {
        session.Ui.Log.Write(problem);
        actionProblem = problem;
        ShowState();
    }

    public void Dispose()
    {
        session.FilesChanged -= OnFilesChanged;
        session.TextChanged -= OnTextChanged;
        search?.Dispose();
        search = null;
    }

    private void HandOver(List<Row> rows, string? query, bool takeFocus, Action<string> report)
    {
        foreach (var row in rows)
        {
            try
            {
                if (row.Kind == ItemKind.File)
                    session.OpenFile(row.Path, row.Position, query, takeFocus);
                else
                    session.Ide.OpenWorkspace(row.Path, row.Kind);
            }
            catch (Exception error)
            {
                session.Ui.Log.Write(error.ToString());
                report($"{row.Path} could not be opened: {error.Message}");
            }
        }
    }

    private void Search()
    {
        if (IsText && search?.Query.Tab != SearchTab.Text)
            session.SyncDocuments();
        search?.Dispose();
        earlyMoves.Clear();
        actionProblem = null;
        search = new LiveSearch(session, Query, activeFile, ShowAnswer);
        search.Refresh();
        ShowState();
    }

    private void ShowAnswer(Answer answer, Answer? previous)
    {
        // While a scan is still finding files, an untouched selection follows the best one.
        if (previous is null || (!previous.IsComplete && !List.IsTouched && !IsText))
            List.Reset(answer.Rows);
        else
            List.Update(answer.Rows);
        earlyMoves.ForEach(move => List.Move(move.Step, move.Extend));
        earlyMoves.Clear();
        ShowState();
    }

    private void OnFilesChanged() => Follow(SearchTab.Files);

    private void OnTextChanged() => Follow(SearchTab.Text);

    private void Follow(SearchTab changed)
    {
        // Searching during an outage would try to start the engine, fail, and land here again.
        if (changed == Tab && session.Fault is null)
            search?.Refresh();
        ShowState();
    }

    /// <summary>Nearly every property derives from the query, the answer and the session, so all are announced together.</summary>
    private void ShowState() => Changed("");
}
