using Microsoft.Extensions.DependencyInjection;
using Microsoft.VisualStudio.Extensibility;

namespace Shiftfind.Host;

/// <summary>The half of the extension that runs outside Visual Studio's process.</summary>
[VisualStudioContribution]
internal sealed class ShiftfindExtension : Extension
{
    /// <summary>The SDK demands metadata, but installs by the VSIX's manifest, which vsix.manifest.json fills.</summary>
    public override ExtensionConfiguration ExtensionConfiguration => new()
    {
        Metadata = new("Shiftfind.Host", ExtensionAssemblyVersion, "Shiftfind", "Shiftfind", "Runs Shiftfind's search engine."),
    };

    protected override void InitializeServices(IServiceCollection serviceCollection)
    {
        serviceCollection.ProfferBrokeredService<EngineService>();
        base.InitializeServices(serviceCollection);
    }
}
