using Microsoft.VisualStudio.Threading;

namespace Shiftfind.Core.Mvvm;

/// <summary>Starts work on the UI thread that nobody waits for. A failure goes to the log, never into Visual Studio.</summary>
public sealed class UiThread(JoinableTaskFactory tasks, Log log)
{
    public Log Log => log;

    /// <summary>Starts at once when called on the UI thread.</summary>
    public void Run(string step, Func<Task> work) => Start(step, work, alwaysYield: false);

    /// <summary>Runs after the caller has returned.</summary>
    public void Post(string step, Action work) => Start(
        step,
        () =>
        {
            work();
            return Task.CompletedTask;
        },
        alwaysYield: true);

    private void Start(string step, Func<Task> work, bool alwaysYield) => tasks.RunAsync(async () =>
    {
        try
        {
            await tasks.SwitchToMainThreadAsync(alwaysYield);
            await work();
        }
        catch (OperationCanceledException)
        {
            // Superseded, or shutting down.
        }
        catch (Exception error)
        {
            log.Write($"{step} failed: {(error is Engine.EngineException ? error.Message : error)}");
        }
    }).Task.Forget();
}
