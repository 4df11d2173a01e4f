using System.Diagnostics;

namespace Shiftfind.Core.Search;

/// <summary>Keeps the answer to one query fresh, until it is disposed. No reply gets through after that, so a stale one is never shown.</summary>
internal sealed class LiveSearch(Session session, Query query, string? activeFile, Action<Answer, Answer?> show) : IDisposable
{
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(50);

    /// <summary>Each text search pauses indexing, so an open view must not repeat its own too often.</summary>
    private static readonly TimeSpan RestWhileIndexing = TimeSpan.FromSeconds(4);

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
                    await RestAsync();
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

    private async Task RestAsync()
    {
        var rested = Stopwatch.StartNew();
        do
        {
            await Task.Delay(Rest, superseded.Token);
        }
        while (query.Tab == SearchTab.Text && session.IsIndexing && rested.Elapsed < RestWhileIndexing);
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
                await Task.Delay(Rest, superseded.Token);
            }
        }
    }
}
