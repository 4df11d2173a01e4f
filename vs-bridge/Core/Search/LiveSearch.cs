namespace Shiftfind.Core.Search;

/// <summary>Keeps the answer to one query fresh, until it is disposed. No reply gets through after that, so a stale one is never shown.</summary>
internal sealed class LiveSearch(Session session, Query query, string? activeFile, Action<Answer, Answer?> show) : IDisposable
{
    /// <summary>The engine stops indexing while it is searched, so text is searched again only this often.</summary>
    private static readonly TimeSpan TextRest = TimeSpan.FromSeconds(1);

    private static readonly TimeSpan FilesRest = TimeSpan.FromMilliseconds(50);

    private readonly CancellationTokenSource superseded = new();
    private readonly TaskCompletionSource<bool> answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool isRunning;
    private bool isOutOfDate;

    public Query Query => query;

    public Answer? Answer { get; private set; }

    public bool IsSuperseded => superseded.IsCancellationRequested;

    /// <summary>Completes with the first answer, or is cancelled with the search.</summary>
    public Task Answered => answered.Task;

    /// <summary>Asks again. A search under way ends first, so a stream of changes cannot starve it.</summary>
    public void Refresh()
    {
        isOutOfDate = true;
        if (isRunning)
            return;

        isRunning = true;
        session.Ui.Run("Searching", async () =>
        {
            try
            {
                while (isOutOfDate)
                {
                    isOutOfDate = false;
                    await AskAsync(wait: false);
                    await Task.Delay(query.Tab == SearchTab.Text ? TextRest : FilesRest, superseded.Token);
                }
            }
            finally
            {
                isRunning = false;
            }
        });
    }

    /// <summary>Gets the answer that holds once the engine's scan is over.</summary>
    public Task CompleteAsync() => AskAsync(wait: true);

    public void Dispose()
    {
        superseded.Cancel();
        answered.TrySetCanceled();
    }

    private async Task AskAsync(bool wait)
    {
        while (true)
        {
            try
            {
                var answer = await query.AskAsync(session, activeFile, wait, superseded.Token);
                superseded.Token.ThrowIfCancellationRequested();
                var previous = Answer;
                Answer = answer;
                show(answer, previous);
                answered.TrySetResult(true);
                return;
            }
            catch (OperationCanceledException) when (!IsSuperseded)
            {
                // The engine dropped it for another search: a live update, or another view's.
                await Task.Delay(FilesRest, superseded.Token);
            }
        }
    }
}
