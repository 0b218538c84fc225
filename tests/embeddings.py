"""Real embeddings for the manual's examples, from a model that is small and needs no PyTorch."""

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from langchain_core.embeddings import Embeddings
from tokenizers import Tokenizer

MODEL = "Xenova/all-MiniLM-L6-v2"


class MiniLM(Embeddings):
    def __init__(self):
        self._tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
        self._tokenizer.no_padding()
        self._model = onnxruntime.InferenceSession(
            hf_hub_download(MODEL, "onnx/model_quantized.onnx")
        )

    def embed_query(self, text):
        ids = np.array([self._tokenizer.encode(text).ids])
        given = {"input_ids": ids, "attention_mask": ids * 0 + 1, "token_type_ids": ids * 0}
        return self._model.run(None, given)[0][0].mean(axis=0).tolist()

    def embed_documents(self, texts):
        return list(map(self.embed_query, texts))
