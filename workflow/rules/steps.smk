# Later steps have priority, so that samples finish one by one and few jobs wait to be weighed.
rule build_graph:
    input:
        build_graph_inputs,
    output:
        graph=work_file("graph.cnavg"),
    log:
        RESULTS / "logs/build_graph/{sample}.log",
    benchmark:
        RESULTS / "benchmarks/build_graph/{sample}.tsv"
    wildcard_constraints:
        sample=sample_sheet.SAMPLE_KEY,
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        cnavg=CNAVG,
        flags=build_graph_flags,
    shell:
        "{params.cnavg:q} build-graph {params.flags:q} -o {output.graph:q} 2> {log:q}"


# Snakemake deletes the outputs of a failed job, so the chain is sampled in a file that it does not
# know of. A retry resumes from there, and so does a later run that asks for more iterations.
rule sample:
    input:
        graph=rules.build_graph.output.graph,
    output:
        chain=work_file("chain{chain}.cnavg"),
    log:
        RESULTS / "logs/sample/{sample}.chain{chain}.log",
    benchmark:
        RESULTS / "benchmarks/sample/{sample}.chain{chain}.tsv"
    wildcard_constraints:
        sample=sample_sheet.SAMPLE_KEY,
        chain=r"\d+",
    conda:
        ENVIRONMENT
    priority: 1
    threads: 1
    resources:
        mem_mb=2000,
        runtime=30,
    params:
        cnavg=CNAVG,
        flags=lambda wildcards: sample_sheet.flags("sample", SETTINGS),
    shell:
        "{params.cnavg:q} sample {input.graph:q} {params.flags:q} --chain-index {wildcards.chain}"
        " --replace -o {output.chain:q}.resume 2> {log:q};"
        " ln {output.chain:q}.resume {output.chain:q} || cp {output.chain:q}.resume {output.chain:q}"


rule summarize:
    input:
        graph=rules.build_graph.output.graph,
        chains=expand(rules.sample.output.chain, chain=CHAINS, allow_missing=True),
        genes=lambda wildcards: tracked([SETTINGS.get("genes")]),
    output:
        result_files(),
        summary=per_sample("summary.json"),
    log:
        RESULTS / "logs/summarize/{sample}.log",
    benchmark:
        RESULTS / "benchmarks/summarize/{sample}.tsv"
    wildcard_constraints:
        sample=sample_sheet.SAMPLE_KEY,
    conda:
        ENVIRONMENT
    priority: 2
    threads: 1
    resources:
        mem_mb=4000,
        runtime=20,
    params:
        cnavg=CNAVG,
        flags=lambda wildcards: sample_sheet.flags("summarize", SETTINGS),
        directory=lambda wildcards, output: str(Path(output.summary).parent),
    shell:
        "{params.cnavg:q} summarize {input.graph:q} {input.chains:q} {params.flags:q}"
        " -o {params.directory:q} > {log:q} 2>&1"


rule cohort:
    input:
        summaries=expand(rules.summarize.output.summary, sample=SAMPLES),
    output:
        samples=RESULTS / "cohort.tsv",
        events=RESULTS / "cohort_events.tsv",
        fusions=RESULTS / "cohort_fusions.tsv",
        gene_losses=RESULTS / "cohort_gene_losses.tsv",
    log:
        RESULTS / "logs/cohort.log",
    benchmark:
        RESULTS / "benchmarks/cohort.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=2000,
        runtime=20,
    params:
        cnavg=CNAVG,
        names=lambda wildcards: [f"--name={sample.name}" for sample in SAMPLES.values()],
        sources=lambda wildcards, input: [str(Path(path).parent) for path in input.summaries],
        directory=lambda wildcards, output: str(Path(output.samples).parent),
    shell:
        "{params.cnavg:q} cohort {params.sources:q} {params.names:q} -o {params.directory:q}"
        " 2> {log:q}"
