using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Shiftfind.Core.Mvvm;

/// <summary>Change notification. An MVVM library would be one more DLL in Visual Studio, free to clash with another extension's copy.</summary>
public abstract class ViewModel : INotifyPropertyChanged
{
    public event PropertyChangedEventHandler? PropertyChanged;

    protected bool Set<T>(ref T storage, T value, [CallerMemberName] string name = "")
    {
        if (EqualityComparer<T>.Default.Equals(storage, value))
            return false;
        storage = value;
        Changed(name);
        return true;
    }

    protected void Changed(params string[] names)
    {
        foreach (var name in names)
            PropertyChanged?.Invoke(this, new PropertyChangedEventArgs(name));
    }
}
