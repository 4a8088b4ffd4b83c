\name{FindModCsaClusters}
\alias{FindModCsaClusters}
\title{Cluster the cells of a Seurat object}
\description{
Stands in for \code{Seurat::FindClusters}, after \code{FindNeighbors}. As there, only the entries under the graph's
diagonal are read.
}
\usage{
FindModCsaClusters(object, graph.name = NULL, cluster.name = NULL,
  modularity.fxn = 1, initial.membership = NULL, node.sizes = NULL,
  resolution = 0.8, ..., random.seed = 0, group.singletons = TRUE,
  verbose = TRUE)
}
\arguments{
\item{object}{A Seurat object, or one of its graphs.}
\item{graph.name}{By default the default assay's graph of shared neighbours, such as \code{"RNA_snn"}. For a graph that
  is not symmetric, the option \code{directed}, whether \code{TRUE} or \code{FALSE}, reads both triangles.}
\item{cluster.name}{A column's name for each resolution. By default they are like \code{"RNA_snn_res.0.8"}.}
\item{...}{Any of \code{\link{modcsa_options}}, and \code{previous}, \code{fixed}, \code{progress} and
  \code{weights = NA} as in \code{\link{cluster_modcsa}}. \code{algorithm = 4} numbers the clusters from 1, as Seurat's
  Leiden does, and changes nothing else. \code{n.start}, \code{n.iter}, \code{leiden_method},
  \code{temp.file.location} and Seurat's values of \code{method} are accepted, and have no effect.}
\item{resolution}{One or several. Higher gives smaller clusters.}
\item{modularity.fxn}{1 for modularity, or 2 for CPM. \code{leiden_objective_function} and \code{objective} say the same
  by name.}
\item{initial.membership}{A partition to start from. Like \code{previous}, \code{fixed} and \code{node.sizes}, it may
  be the name of a column of the metadata.}
\item{node.sizes}{A size for each cell, which only CPM counts.}
\item{random.seed}{With \code{NULL}, one is drawn from R's generator.}
\item{group.singletons}{Whether a cell that is alone joins the cluster to which it has the highest mean weight.
  A tie goes to the lowest number, where Seurat draws one. With \code{FALSE}, all such cells are called
  \code{"singleton"}. With \code{max_size}, \code{communities} or \code{fixed}, which joining could break, each stays a
  cluster of its own.}
\item{verbose}{Whether to say what was found.}
}
\value{
The object with a factor for each resolution, numbered from 0 by falling size. The last is also its \code{Idents} and
\code{seurat_clusters}, and the call is logged as the command \code{FindClusters}. Options such as \code{stability}
and \code{nested} add columns such as \code{RNA_snn_res.0.8_stability} and \code{RNA_snn_res.0.8_level2}.
\code{Tool(object, "FindModCsaClusters")} has, by column, each search's \code{score} before singletons were grouped, its
\code{seed}, \code{trials} and \code{still_improving}, and any \code{gap} or \code{significance}.

For a graph, the value is a data frame of those columns, named like \code{res.0.8}.
}
\examples{
if (requireNamespace("SeuratObject", quietly = TRUE)) {
  cells <- FindModCsaClusters(SeuratObject::pbmc_small, resolution = c(0.8, 1.2))
  table(cells$RNA_snn_res.0.8, cells$RNA_snn_res.1.2)
}
}
