import { XMLBuilder } from 'fast-xml-parser';
import manifest from '../../vsix.manifest.json';

export { manifest };

/** The packaged form of extension.vsixmanifest. The schema fixes the order of its elements. */
export function vsixManifestXml(): string {
  const document = {
    PackageManifest: {
      $Version: '2.0.0',
      $xmlns: 'http://schemas.microsoft.com/developer/vsx-schema/2011',
      Metadata: {
        Identity: { $Id: manifest.id, $Version: manifest.version, $Language: 'en-US', $Publisher: manifest.publisher },
        DisplayName: manifest.displayName,
        Description: { '$xml:space': 'preserve', '#text': manifest.description },
        License: 'LICENSE.txt',
        Icon: 'icon.png',
        Tags: manifest.tags.join(', '),
      },
      Installation: {
        // With any other type, Visual Studio silently ignores one of the halves.
        $ExtensionType: 'VSSDK+VisualStudio.Extensibility',
        // Community covers Professional and Enterprise too.
        InstallationTarget: manifest.architectures.map((architecture) => ({
          $Id: 'Microsoft.VisualStudio.Community',
          $Version: manifest.visualStudio,
          ProductArchitecture: architecture,
        })),
        DotnetTargetVersions: 'net8.0;net10.0',
      },
      Prerequisites: {
        Prerequisite: {
          $Id: 'Microsoft.VisualStudio.Component.CoreEditor',
          $Version: '[17.0,)',
          $DisplayName: 'Visual Studio core editor',
        },
      },
      Assets: { Asset: { $Type: 'Microsoft.VisualStudio.VsPackage', $Path: 'Shiftfind.pkgdef' } },
    },
  };
  const options = { attributeNamePrefix: '$', ignoreAttributes: false, format: true, suppressEmptyNode: true };
  return new XMLBuilder(options).build(document);
}
