# Every setting of cnavg, at its default. Copy the file, keep what you change, and pass it to any
# step with --config. Keys are spelt like the flags, with _ or -. A flag overrides this file.

# ---- build-graph ---------------------------------------------------------------------------------

# The tumour sample, in files that hold several.
sample: null

# The tumour's share of the cells, to convert log2 ratios.
purity: null

# The tumour's mean copy number, to convert log2 ratios.
ploidy: null

# The segment table's column for a role: chrom, start, end, copy_number, minor, major, log2 or
# sample.
columns: {}

# The strand convention of BEDPE files. A deletion is + - in pcawg, + + in brass and - + in jabba.
# One of: auto, pcawg, brass, jabba.
strands: auto

# The copies of each autosome in a normal cell.
normal_ploidy: 2

# Sets the normal copy number of X and Y. One of: auto, female, male.
sex: auto

# A contig whose last base is followed by its first.
circular: []

# A .fai, .dict or chrom.sizes file, in place of the VCF header's lengths.
contig_lengths: null

# A contig to leave out, with its junctions.
exclude_contigs: []

# Keep unplaced, alternate, decoy and mitochondrial contigs.
keep_unplaced: false

# A FILTER value to accept besides PASS, or 'all'.
keep_filters: []

# Filter out shorter deletions, duplications and inversions. By default, deletions and duplications
# under 30 bases that the segment table does not show.
min_size: null

# Ignore the caller's junction copy numbers and read support.
bare_junctions: false

# Warn, and carry on, when the files seem to be of different genomes.
allow_mismatch: false

# The most branch-and-bound nodes for each part of the integer programme.
solver_nodes: 200

# Gives contig lengths and centromeres: GRCh37, GRCh38, T2T-CHM13, GRCm38 or GRCm39. auto recognises
# one by its lengths, and takes none when unsure.
assembly: auto

# A BED or UCSC cytoband file of centromeres, for any other genome.
centromeres: null

# The normal sample's column in a VCF, or 'none' if all are tumours.
normal: null

# A breakpoint table's column for a role: chrom1, pos1, strand1, the same with 2, connection, class,
# name, sample, support and others.
breakpoint_columns: {}

# The sheet of a workbook that holds the segments.
segments_sheet: null

# The sheet of a workbook that holds the breakpoints.
breakpoints_sheet: null

# The segment table leaves out what has the baseline copy number.
altered_only: false

# Refuse a file with more passing junctions, or five times as many steps. Balancing slows down
# sharply beyond the default.
max_junctions: 20000

# ---- sample --------------------------------------------------------------------------------------

# Seed of the random numbers.
seed: 1

# How histories are weighed. parsimony is the score of the paper. One of: tumour, parsimony.
score: tumour

# The number of whole-genome doublings. One of: auto, 0, 1, 2.
wgd: auto

# The number of independent chains.
chains: 4

# Iterations per chain after burn-in, each a sweep of the graph by one walker. By default a chain
# runs until its walkers agree, or until it has spent a budget that grows with the graph.
iterations: null

# How many histories each chain keeps, however long it runs.
histories: 512

# How many cores to use. By default, all that the job was given.
threads: null

# Save the checkpoint and exit with status 75 after this long: seconds, or such as 30m, 2h or
# 1:30:00.
max_time: null

# The time between checkpoints.
checkpoint_interval: 60s

# ---- summarize -----------------------------------------------------------------------------------

# List the events, links and fusions that have at least this likelihood.
min_likelihood: 0.01

# A GTF, GFF3, genePred or BED file, for fusions and the genes lost or gained.
genes: null

# Write report.html.
report: true

# ---- report --------------------------------------------------------------------------------------

# Save figures in this format. One of: svg, pdf, png.
format: null

# Save a figure of this region.
region: null

# ---- simulate ------------------------------------------------------------------------------------

# human is a diploid genome with every type of event. paper is one haploid circle of blocks, with
# deletions, duplications and inversions. One of: human, paper.
genome: human

# The steps of the history, besides doublings.
events: 60

# The blocks of a paper genome.
blocks: 150

# The length of a block.
block_length: 10000

# The events of a paper genome: 70% deletions, equal thirds, or 70% inversions. One of: deletions,
# thirds, inversions.
mix: deletions

# The pairs of chromosomes of a human genome. The 23rd is XX or XY.
chromosomes: 23

# The whole-genome doublings of a human genome.
doublings: 0

# How many steps are chromothripsis, BFB or ecDNA. By default one in 50, and two or three in a long
# history.
catastrophes: null

# Give the minor allele's copy number in a human genome.
minor_allele: true

# The standard deviation of a segment's copy number.
copy_noise: 0.0

# The standard deviation of a segment's boundaries.
boundary_noise: 0

# The copy-number caller does not see shorter segments.
shortest_segment: 0

# The share of the junctions that are not called.
missed_junctions: 0.0

# False calls, as a share of the true junctions.
false_junctions: 0.0

# Copy number is the mean over bins of this size. 0 is for no bins.
bin_size: 0

# So many lone bins, or short segments, are one copy off.
false_segments: 0

# Further events that only a subclone has. The callers see them too.
subclonal_events: 0

# The share of the tumour's cells in that subclone.
subclone_share: 0.3
