using System.Reflection;
using System.Runtime.Loader;

namespace SimRecorder.Tests.Child;

/// <summary>
/// Runs a program that a test has built, as Model.dll beside Weather.dll, on the study in that folder.
/// </summary>
public static class BuiltProgram
{
    public static void Run(AssemblyLoadContext context, string folder)
    {
        Assembly Load(string name) =>
            context.LoadFromStream(new MemoryStream(File.ReadAllBytes(Path.Combine(folder, name))));
        Load("Weather.dll");
        string[] arguments = [Path.Combine(folder, "study")];
        Load("Model.dll").EntryPoint!.Invoke(null, [arguments]);
    }
}
