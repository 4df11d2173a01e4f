// The two .NET halves of the extension, built and laid out.
import path from 'node:path';
import { buildProject, projectFolder, run } from './tools.ts';
import type { Layout } from './windows-engine.ts';

/** Nothing else may load into Visual Studio, which supplies every library that these use. */
const IN_PROCESS = ['Shiftfind.Core.dll', 'Shiftfind.Ui.dll', 'Shiftfind.Shell.dll'];

interface OutputItem {
  Identity: string;
  VSIXSubPath: string;
  TargetPath?: string;
  /** For a file from NuGet: where it came from, and its path within that package. */
  OriginalItemSpec?: string;
  PathInPackage?: string;
}

interface BuildResult {
  Properties: { PkgMicrosoft_VSSDK_BuildTools: string };
  TargetResults: { ExtensionFilesOutputGroup: { Items: OutputItem[] } };
}

export function shellLayout(): Layout {
  const folder = buildProject('Shell');
  return new Map(IN_PROCESS.map((name) => [name, path.join(folder, name)]));
}

/** The SDK names the Host's files. Its list leaves out what the extension host supplies, and is not to be trimmed further. */
export function buildHost(): { layout: Layout; nugetFolders: string[]; buildTools: string } {
  const output = buildProject('Host');
  const query = ['-getTargetResult:ExtensionFilesOutputGroup', '-getProperty:PkgMicrosoft_VSSDK_BuildTools'];
  const properties = ['-p:Configuration=Release', '-p:VSSDKBuildToolsAutoSetup=true', '-nodeReuse:false'];
  const result = JSON.parse(run('dotnet', ['msbuild', 'vs-bridge/Host', ...properties, ...query])) as BuildResult;

  const layout: Layout = new Map([['.vsextension/extension.json', path.join(output, '.vsextension/extension.json')]]);
  const nugetFolders = new Set<string>();
  for (const item of result.TargetResults.ExtensionFilesOutputGroup.Items) {
    const source = path.resolve(projectFolder, 'vs-bridge/Host', item.Identity);
    const target = path.join(item.VSIXSubPath, item.TargetPath ?? path.basename(source));
    layout.set(target.replaceAll('\\', '/'), source);
    if (item.OriginalItemSpec && item.PathInPackage) {
      nugetFolders.add(item.OriginalItemSpec.slice(0, -item.PathInPackage.length));
    }
  }
  return {
    layout,
    nugetFolders: [...nugetFolders].sort(),
    buildTools: result.Properties.PkgMicrosoft_VSSDK_BuildTools,
  };
}
