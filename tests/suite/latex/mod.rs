//! LaTeX papers: reading them, and writing them marked up.
