using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace SimRecorder.Tests;

/// <summary>The README, or a page of the manual.</summary>
internal sealed class Page(string path)
{
    private static readonly MarkdownPipeline AsOnGitHub = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    public static Page Readme { get; } = new(Repository.PathOf("README.md"));

    public static IEnumerable<Page> All =>
        [
            Readme,
            new Page(Repository.PathOf("CHANGELOG.md")),
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Order().Select(path => new Page(path)),
        ];

    public string FullPath { get; } = path;

    public MarkdownDocument Document { get; } = Markdown.Parse(File.ReadAllText(path), AsOnGitHub);

    public IEnumerable<FencedCodeBlock> Blocks(string language) =>
        Document.Descendants<FencedCodeBlock>().Where(block => block.Info == language);

    /// <summary>What an example is said to print: the text block right after it, if there is one.</summary>
    public string? OutputOf(FencedCodeBlock example) =>
        Document.ElementAtOrDefault(Document.IndexOf(example) + 1) is FencedCodeBlock { Info: "text" } output
            ? output.Lines.ToString()
            : null;

    public override string ToString() => Path.GetFileName(FullPath);
}
