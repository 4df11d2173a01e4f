using System.ComponentModel;
using System.Diagnostics;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Shiftfind.Core.Protocol;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Shiftfind.Core.Engine;

/// <summary>One run of the engine: a Node process and the JSON-RPC connection on its standard streams.</summary>
internal sealed class EngineProcess : IDisposable
{
    /// <summary>How long an engine whose input has closed may take to save and exit.</summary>
    private static readonly TimeSpan ExitGrace = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly JsonRpc rpc;
    private readonly TaskCompletionSource<bool> exited = new(TaskCreationOptions.RunContinuationsAsynchronously);

    private EngineProcess(Process process, int run, Log log, Action<string> notified)
    {
        this.process = process;
        Run = run;
        var job = KillOnCloseJob.Around(process);
        process.Exited += (_, _) => exited.TrySetResult(true);
        process.EnableRaisingEvents = true;
        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { Length: > 0 })
                log.Write($"engine: {line.Data}");
        };
        process.BeginErrorReadLine();
        rpc = new JsonRpc(new NotificationTap(process, notified));
        rpc.Disconnected += (_, e) =>
        {
            if (e.Reason is DisconnectedReason.ParseError or DisconnectedReason.StreamError or DisconnectedReason.RemoteProtocolViolation)
                log.Write($"The connection to the engine broke: {e.Description}");
        };
        rpc.StartListening();
        log.Write($"Started the engine, process {process.Id}.");
        Ended = EndAsync(job);
    }

    public int Run { get; }

    /// <summary>Completes, with the exit code, when the process is gone.</summary>
    public Task<int> Ended { get; }

    public static EngineProcess Start(EngineCommand command, int run, Log log, Action<string> notified)
    {
        if (new[] { command.Node, command.Script }.FirstOrDefault(file => !File.Exists(file)) is { } missing)
        {
            throw new EngineException(
                EngineException.CannotStart,
                $"{missing} is missing. An antivirus program may have removed it; installing Shiftfind again brings it back.");
        }

        try
        {
            return new EngineProcess(Process.Start(command.ToStartInfo()), run, log, notified);
        }
        catch (Win32Exception error)
        {
            var cause = new Win32Exception(error.NativeErrorCode).Message.TrimEnd('.', ' ', '\r', '\n');
            throw new EngineException(
                EngineException.CannotStart,
                $"The system refused to start {command.Node}: {cause}. An antivirus program or a policy may be blocking it.");
        }
    }

    public async Task<string> CallAsync(string method, string parameters, CancellationToken cancellationToken)
    {
        try
        {
            var result = await rpc.InvokeWithParameterObjectAsync<JToken?>(method, Json.Read<JObject>(parameters), cancellationToken).ConfigureAwait(false);
            return result?.ToString(Formatting.None) ?? "null";
        }
        catch (RemoteRpcException error)
        {
            throw EngineException.From(error);
        }
        catch (Exception error) when (error is ObjectDisposedException or IOException)
        {
            throw EngineException.From(new ConnectionLostException());
        }
    }

    /// <summary>Closes the engine's input, which asks it to exit. One that does not is killed.</summary>
    public void Dispose() => rpc.Dispose();

    private async Task<int> EndAsync(KillOnCloseJob? job)
    {
        using (job)
        using (process)
        {
            await Task.WhenAny(rpc.Completion, exited.Task).ConfigureAwait(false);
            rpc.Dispose();
            await Task.WhenAny(exited.Task, Task.Delay(ExitGrace)).ConfigureAwait(false);
            try
            {
                process.Kill();
            }
            catch (Exception error) when (error is InvalidOperationException or Win32Exception)
            {
                // It has exited already.
            }

            await exited.Task.ConfigureAwait(false);
            return process.ExitCode;
        }
    }

    /// <summary>Passes on every notification, whatever its name. StreamJsonRpc dispatches only the names it was given.</summary>
    private sealed class NotificationTap(Process process, Action<string> notified)
        : HeaderDelimitedMessageHandler(process.StandardInput.BaseStream, process.StandardOutput.BaseStream, new JsonMessageFormatter())
    {
        protected override async ValueTask<JsonRpcMessage?> ReadCoreAsync(CancellationToken cancellationToken)
        {
            var message = await base.ReadCoreAsync(cancellationToken).ConfigureAwait(false);
            if (message is JsonRpcRequest { IsNotification: true } notification)
                notified(Json.Write(new { notification.Method, Params = notification.Arguments }));
            return message;
        }
    }
}
