using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using SimRecorder.Tests.Child;

namespace SimRecorder.Tests;

/// <summary>Builds a program, runs it, edits it, and builds and runs it again.</summary>
internal sealed class EditedModelTests : FileTest
{
    private static readonly Dictionary<string, string> FirstStudies = [];

    private static Edit[] Edits => EditableProgram.Edits;

    [OneTimeTearDown]
    public static void DeleteFirstStudies()
    {
        foreach (var folder in FirstStudies.Values)
            Directory.Delete(folder, recursive: true);
        FirstStudies.Clear();
    }

    [Test]
    public void An_edit_starts_afresh_just_if_it_is_to_the_model(
        [ValueSource(nameof(Edits))] Edit edit,
        [Values] OptimizationLevel level
    ) => AssertOutcome(edit, $"{level}", level, InThisProcess);

    [Test]
    [Explicit("Starts a process for each build.")]
    [Category("OutsidePrograms")]
    public void So_it_does_in_a_new_process(
        [ValueSource(nameof(Edits))] Edit edit,
        [Values("Debug", "Release", "Release without code generation")] string build
    )
    {
        var level = build == "Debug" ? OptimizationLevel.Debug : OptimizationLevel.Release;
        AssertOutcome(edit, $"process {build}", level, folder => InNewProcess(folder, build is "Debug" or "Release"));
    }

    [TestCase("typeof(Wolf).GetMethod(\"Speed\")!.Invoke(animal, null);", "a call of Type.GetMethod")]
    [TestCase("Activator.CreateInstance(typeof(Sheep).BaseType!);", "a call of Type.BaseType")]
    [TestCase("_ = ((dynamic)animal).Speed();", "a call of ")]
    public void Code_that_is_found_by_reflection_makes_the_whole_program_count(string call, string doubt)
    {
        const string Place = "int[] table =";
        var reflecting = EditableProgram.Program.Replace(Place, call + Place, StringComparison.Ordinal);
        Build(Folder, reflecting, EditableProgram.Referenced, OptimizationLevel.Release);
        Assert.That(InThisProcess(Folder), Does.Contain("any edit to the program will start the study afresh"));
        Assert.That(InThisProcess(Folder), Does.Contain("(4 reused)"));

        var edited = reflecting.Replace("\"a person\"", "\"someone\"", StringComparison.Ordinal);
        Build(Folder, edited, EditableProgram.Referenced, OptimizationLevel.Release);
        Assert.That(InThisProcess(Folder), Does.Contain($"all of which counts as the model has {doubt}"));
    }

    private static void Build(string folder, string program, string library, OptimizationLevel level)
    {
        Emit("Weather", library, OutputKind.DynamicallyLinkedLibrary, []);
        var reference = MetadataReference.CreateFromImage(File.ReadAllBytes(Path.Combine(folder, "Weather.dll")));
        Emit("Model", program, OutputKind.ConsoleApplication, [reference]);

        void Emit(string name, string source, OutputKind kind, MetadataReference[] references)
        {
            var compilation = CSharp.Compile(("Program.cs", source)).WithAssemblyName(name).AddReferences(references);
            var options = compilation.Options.WithOutputKind(kind).WithOptimizationLevel(level).WithDeterministic(true);
            using var file = File.Create(Path.Combine(folder, name + ".dll"));
            var diagnostics = compilation.WithOptions(options).Emit(file).Diagnostics;
            Assert.That(diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error), Is.Empty);
        }
    }

    private static string InThisProcess(string folder)
    {
        var (console, output) = (Console.Out, new StringWriter());
        Console.SetOut(output);
        try
        {
            BuiltProgram.Run(new AssemblyLoadContext(name: null), folder);
        }
        finally
        {
            Console.SetOut(console);
        }

        return output.ToString();
    }

    private static string InNewProcess(string folder, bool generatesCode)
    {
        var settings = Path.Combine(folder, "runtimeconfig.json");
        File.WriteAllText(
            settings,
            $$"""
            { "runtimeOptions": {
                "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" },
                "configProperties": {
                    "System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported": {{(
                generatesCode ? "true" : "false"
            )}}
                } } }
            """
        );
        Programs.RequireHost();
        var child = typeof(BuiltProgram).Assembly.Location;
        var output = Programs.Run(folder, Programs.Host!, "exec", "--runtimeconfig", settings, child, "built", folder);
        Assert.That(output, Does.StartWith($"Generates code: {generatesCode}"));
        return output;
    }

    private void AssertOutcome(Edit edit, string kind, OptimizationLevel level, Func<string, string> run)
    {
        if (!FirstStudies.TryGetValue(kind, out var first))
        {
            FirstStudies[kind] = first = Directory.CreateTempSubdirectory("simrecorder-test-").FullName;
            Build(first, EditableProgram.Program, EditableProgram.Referenced, level);
            Assert.That(run(first), Does.Contain("4 of 4 runs done (0 reused)"));
        }

        CopyFolder(Path.Combine(first, "study"), PathOf("study"));
        string Edited(string source) => source.Replace(edit.Old, edit.New, StringComparison.Ordinal);
        Assert.That((EditableProgram.Program + EditableProgram.Referenced).Split(edit.Old), Has.Length.EqualTo(2));
        Build(Folder, Edited(EditableProgram.Program), Edited(EditableProgram.Referenced), level);

        var output = run(Folder);
        var expected = edit.Change is null
            ? Does.Contain("(4 reused)").And.Not.Contain("changed")
            : Does.Match($"The model has changed in .*{edit.Change}.*The earlier study").And.Contain("(0 reused)");
        Assert.That(output, expected);
    }
}
