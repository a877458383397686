"""The brief as PowerPoint slides. Each chart's figure is redrawn in native, editable charts and shapes."""
