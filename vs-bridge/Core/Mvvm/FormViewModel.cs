using Shiftfind.Core.Engine;

namespace Shiftfind.Core.Mvvm;

/// <summary>A dialog that hands what was entered to the engine. A refusal is shown, and the entries stay.</summary>
public abstract class FormViewModel : ViewModel
{
    public string? Error { get; protected set => Set(ref field, value); }

    public bool IsBusy { get; private set => Set(ref field, value); }

    /// <summary>Fills the form.</summary>
    public Task<bool> LoadAsync() => TryAsync(OnLoadAsync);

    /// <summary>Returns true when the engine has accepted the entries.</summary>
    public async Task<bool> SubmitAsync() => !IsBusy && await TryAsync(OnSubmitAsync);

    protected virtual Task OnLoadAsync() => Task.CompletedTask;

    protected virtual Task OnSubmitAsync() => Task.CompletedTask;

    protected async Task<bool> TryAsync(Func<Task> action)
    {
        (Error, IsBusy) = (null, true);
        try
        {
            await action();
            return Error is null;
        }
        catch (EngineException error)
        {
            Error = error.Message;
            return false;
        }
        finally
        {
            IsBusy = false;
        }
    }
}
