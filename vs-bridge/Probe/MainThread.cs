using Microsoft.VisualStudio.Threading;
using Shiftfind.Core;
using Shiftfind.Core.Mvvm;

namespace Shiftfind.Probe;

/// <summary>A UI thread without a UI.</summary>
public static class MainThread
{
    public static Task RunAsync(Log log, Func<UiThread, Task> body)
    {
        var done = new TaskCompletionSource<Task>(TaskCreationOptions.RunContinuationsAsynchronously);
        new Thread(Pump) { IsBackground = true }.Start();
        return done.Task.Unwrap();

        void Pump()
        {
            var context = new SingleThreadedSynchronizationContext();
            SynchronizationContext.SetSynchronizationContext(context);
            using var tasks = new JoinableTaskContext();
            var frame = new SingleThreadedSynchronizationContext.Frame();
            var work = body(new UiThread(tasks.Factory, log));
            _ = work.ContinueWith(_ => frame.Continue = false, TaskScheduler.FromCurrentSynchronizationContext());
            context.PushFrame(frame);
            done.SetResult(work);
        }
    }
}
