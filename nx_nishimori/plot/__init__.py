"""Pictures. Each function draws on `ax`, or on a new figure, and returns the axes.

Matplotlib is needed: ``pip install 'nx-nishimori[plot]'``.
"""

__all__: list[str] = []
